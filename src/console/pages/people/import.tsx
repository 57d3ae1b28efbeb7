import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { useAction, useGet, useList, useLoad } from '../../api/hooks.ts';
import { Button, Field } from '../../ui/forms.tsx';
import { Section, View } from '../../ui/layout.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { count, Tags } from '../../ui/values.tsx';
import { TABS } from './people.tsx';

interface Row {
  readonly line: number;
  readonly item?: {
    source_id?: string;
    phone?: string;
    name?: string;
    roles: string[];
    active?: boolean;
  };
  readonly problem?: string;
}

interface Sheet {
  readonly rows: readonly Row[];
  readonly ignored: readonly string[];
}

const PREVIEW = 8;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,?/, ''));
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}

function Quarantined({
  path,
  rows,
}: {
  readonly path: string;
  readonly rows: readonly Row[];
}): JSX.Element {
  return (
    <Table
      of={useList<{ index: number; source_id: string | null; detail: string }>(
        `${path}/results?status=QUARANTINED`,
      )}
      idOf={({ index }) => index}
      empty="None."
      columns={{
        Line: ({ index }) => rows[index]?.line,
        Id: ({ source_id }) => source_id ?? '–',
        'Why it was quarantined': ({ detail }) => detail,
      }}
    />
  );
}

function Job({ id, rows }: { readonly id: string; readonly rows: readonly Row[] }): JSX.Element {
  const [isDone, setDone] = useState(false);
  const path = `/v1/jobs/${id}`;
  const job = useGet<
    Record<'total' | 'processed' | 'accepted' | 'replayed' | 'quarantined', number>
  >(path, isDone ? undefined : 500);
  if (!isDone && job.data && job.data.processed === job.data.total) setDone(true);
  return (
    <Loaded of={job}>
      {({ total, processed, accepted, replayed, quarantined }) =>
        processed < total ? (
          <Field
            label={`Importing: ${processed.toLocaleString()} of ${total.toLocaleString()}. It goes on if you leave`}
          >
            <progress max={total} value={processed} />
          </Field>
        ) : (
          <>
            <Notice
              tone={quarantined > 0 ? 'warn' : 'good'}
            >{`${accepted} accepted, ${replayed} already known, ${quarantined} quarantined.`}</Notice>
            {quarantined > 0 && <Quarantined path={path} rows={rows} />}
          </>
        )
      }
    </Loaded>
  );
}

function Preview({ sheet }: { readonly sheet: Sheet }): JSX.Element {
  const [jobId, setJobId] = useState<string>();
  const [good, bad] = [
    sheet.rows.filter(({ item }) => item),
    sheet.rows.filter(({ problem }) => problem),
  ];
  const start = useAction(async (key) => {
    const body = { items: good.map(({ item }) => item) };
    setJobId(
      (await request<{ job_id: string }>('/v1/actors/batch?mode=bulk', { key, body })).job_id,
    );
  });
  const action = !jobId && good.length > 0 && (
    <Button action={start} primary>{`Import ${count(good.length, 'person', 'people')}`}</Button>
  );
  return (
    <Section title={jobId ? 'Result' : 'The first rows, as they are read'} actions={action}>
      {sheet.ignored.length > 0 && (
        <Notice tone="info">These columns are not read: {sheet.ignored.join(', ')}</Notice>
      )}
      {bad.length > 0 && (
        <Notice tone="warn">
          {count(bad.length, 'row')} cannot be read, and {bad.length === 1 ? 'is' : 'are'} left out:
          <ul>
            {bad.slice(0, 50).map(({ line, problem = '' }) => (
              <li key={line}>{`Line ${line}: ${problem}`}</li>
            ))}
          </ul>
        </Notice>
      )}
      {jobId ? (
        <Job id={jobId} rows={good} />
      ) : (
        <Table
          of={{ data: good.slice(0, PREVIEW), error: undefined, reload: String }}
          idOf={({ line }) => line}
          empty="The file has no rows."
          columns={{
            Line: ({ line }) => line,
            Id: ({ item }) => item?.source_id,
            Name: ({ item }) => item?.name,
            Phone: ({ item }) => item?.phone,
            Roles: ({ item }) => <Tags of={item?.roles ?? []} />,
            Active: ({ item }) => (item?.active === false ? 'No' : 'Yes'),
          }}
        />
      )}
    </Section>
  );
}

function Reading({ file }: { readonly file: File }): JSX.Element {
  const sheet = useLoad(file.name, async () =>
    request<Sheet>('/v1/actors/read-csv', {
      body: { name: file.name, base64: await base64Of(file) },
    }),
  );
  return <Loaded of={sheet}>{(data) => <Preview sheet={data} />}</Loaded>;
}

export function Import(): JSX.Element {
  const [choice, setChoice] = useState<{ turn: number; file?: File }>({ turn: 0 });
  return (
    <View title="People" tabs={TABS}>
      <p class="muted">
        A CSV with the columns <code>source_id</code>, <code>phone</code> and <code>roles</code>,
        and any of <code>name</code>, <code>language</code>, <code>active</code> and{' '}
        <code>source_version</code>. The roles replace those that each person has.
      </p>
      <Field label="File">
        <input
          type="file"
          accept=".csv,.tsv,.txt"
          onChange={(event) =>
            setChoice({ turn: choice.turn + 1, file: event.currentTarget.files?.[0] })
          }
        />
      </Field>
      {choice.file && <Reading key={choice.turn} file={choice.file} />}
    </View>
  );
}
