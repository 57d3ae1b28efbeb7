// An import that the service is running, and how it ended.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { useAction, useGet, useList } from '../../api/hooks.ts';
import { Button, Field } from '../../ui/forms.tsx';
import { Section } from '../../ui/layout.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';

interface Progress extends Record<
  'total' | 'processed' | 'accepted' | 'replayed' | 'quarantined',
  number
> {
  readonly status: 'running' | 'done' | 'stopped';
  readonly stop_reason: 'requested' | 'token_revoked' | null;
}

interface JobProps {
  readonly id: string;
  /** The line of the file that an item came from, while this page still has the file. */
  readonly lineOf?: (index: number) => number | undefined;
}

function Quarantined({ id, lineOf }: JobProps): JSX.Element {
  return (
    <Table
      of={useList<{ index: number; source_id: string | null; detail: string }>(
        `/v1/jobs/${id}/results?status=QUARANTINED`,
      )}
      idOf={({ index }) => index}
      empty="None."
      columns={{
        [lineOf ? 'Line' : 'Item']: ({ index }) => lineOf?.(index) ?? index + 1,
        Id: ({ source_id }) => source_id ?? '–',
        'Why it was quarantined': ({ detail }) => detail,
      }}
    />
  );
}

const share = ({ processed, total }: Progress): string =>
  `${processed.toLocaleString()} of ${total.toLocaleString()}`;

function Ending({ job, id, lineOf }: JobProps & { readonly job: Progress }): JSX.Element {
  const { status, stop_reason, processed, accepted, replayed, quarantined } = job;
  const why = stop_reason === 'token_revoked' ? ', since its token was revoked' : '';
  const where = lineOf ? `, at line ${lineOf(processed) ?? 0}` : '';
  return (
    <>
      {status === 'stopped' && (
        <Notice tone="warn">{`Stopped after ${share(job)}${where}${why}. What it did stays.`}</Notice>
      )}
      <Notice
        tone={quarantined > 0 ? 'warn' : 'good'}
      >{`${accepted} accepted, ${replayed} already known, ${quarantined} quarantined.`}</Notice>
      {quarantined > 0 && <Quarantined id={id} lineOf={lineOf} />}
    </>
  );
}

export function Job({ id, lineOf }: JobProps): JSX.Element {
  const [hasEnded, setEnded] = useState(false);
  const job = useGet<Progress>(`/v1/jobs/${id}`, hasEnded ? undefined : 500);
  const stop = useAction((key) => request(`/v1/jobs/${id}/stop`, { key, body: {} }));
  if (!hasEnded && job.data && job.data.status !== 'running') setEnded(true);
  return (
    <Loaded of={job}>
      {(data) =>
        data.status === 'running' ? (
          <div class="filters">
            <Field label={`Importing: ${share(data)}. It goes on if you leave`} wide>
              <progress max={data.total} value={data.processed} />
            </Field>
            <Button action={stop}>Stop the import</Button>
          </div>
        ) : (
          <Ending job={data} id={id} lineOf={lineOf} />
        )
      }
    </Loaded>
  );
}

/** Those that ran when the page was opened, whoever sent them. */
export function RunningJobs(): JSX.Element | null {
  const { data: jobs = [] } = useList<{ job_id: string }>('/v1/jobs?status=running');
  if (jobs.length === 0) return null;
  return (
    <Section title="Imports under way">
      {jobs.map(({ job_id }) => (
        <Job key={job_id} id={job_id} />
      ))}
    </Section>
  );
}
