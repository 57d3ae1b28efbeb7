import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { useAction, useLoad } from '../../api/hooks.ts';
import { base64Of, Button, Field } from '../../ui/forms.tsx';
import { Section, View } from '../../ui/layout.tsx';
import { Loaded, Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { count, Tags } from '../../ui/values.tsx';
import { Chooser, type Choices, type ChooserProps } from './import-choices.tsx';
import { Job, RunningJobs } from './import-job.tsx';
import { TABS } from './people.tsx';

interface Row {
  readonly line: number;
  readonly item?: {
    source_id?: string;
    phone?: string;
    name?: string;
    roles?: string[];
    add_roles?: string[];
    active?: boolean;
  };
  readonly phone?: string;
  readonly remark?: string;
  readonly problem?: string;
}

interface Sheet {
  readonly rows: readonly Row[];
  readonly ignored: readonly string[];
  readonly notes: readonly string[];
  readonly country: string | null;
  /** Only a file of Google Contacts has them. */
  readonly labels?: readonly string[];
}

const PREVIEW = 8;
const LINES_NAMED = 10;

/** A remark often holds for every row, so each is shown once. */
function Remarks({ rows }: { readonly rows: readonly Row[] }): JSX.Element {
  const linesOf = new Map<string, number[]>();
  for (const { line, remark } of rows)
    if (remark && !linesOf.get(remark)?.push(line)) linesOf.set(remark, [line]);
  return (
    <>
      {[...linesOf].map(([remark, lines]) => {
        const more = lines.length > LINES_NAMED ? ` and ${lines.length - LINES_NAMED} more` : '';
        const where = `Line${lines.length > 1 ? 's' : ''} ${lines.slice(0, LINES_NAMED).join(', ')}`;
        return <Notice key={remark} tone="warn">{`${where}${more}: ${remark}`}</Notice>;
      })}
    </>
  );
}

function Preview({
  sheet,
  choices,
  choose,
}: ChooserProps & { readonly sheet: Sheet }): JSX.Element {
  const [jobId, setJobId] = useState<string>();
  const [good, bad] = [
    sheet.rows.filter(({ item }) => item),
    sheet.rows.filter(({ problem }) => problem),
  ];
  const start = useAction(async (key) => {
    const body = { items: good.map(({ item }) => item), country: choices.country };
    setJobId(
      (await request<{ job_id: string }>('/v1/actors/batch?mode=bulk', { key, body })).job_id,
    );
  });
  const action = !jobId && good.length > 0 && (
    <Button action={start} primary>{`Import ${count(good.length, 'person', 'people')}`}</Button>
  );
  return (
    <Section title={jobId ? 'Result' : 'The first rows, as they are read'} actions={action}>
      {!jobId && <Chooser sheet={sheet} choices={choices} choose={choose} />}
      {sheet.notes.map((note) => (
        <Notice key={note} tone="info">
          {note}
        </Notice>
      ))}
      <Remarks rows={good} />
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
        <Job id={jobId} lineOf={(index) => good[index]?.line} />
      ) : (
        <Table
          of={{ data: good.slice(0, PREVIEW), error: undefined, reload: String }}
          idOf={({ line }) => line}
          empty="The file has no rows."
          columns={{
            Line: ({ line }) => line,
            Id: !sheet.labels && (({ item }) => item?.source_id),
            Name: ({ item }) => item?.name,
            Phone: ({ phone }) => phone,
            [sheet.labels ? 'Gains' : 'Roles']: ({ item }: Row) => (
              <Tags of={item?.roles ?? item?.add_roles ?? []} />
            ),
            Active: !sheet.labels && (({ item }) => (item?.active === false ? 'No' : 'Yes')),
          }}
        />
      )}
    </Section>
  );
}

function Reading({ file }: { readonly file: File }): JSX.Element {
  const [choices, choose] = useState<Choices>({});
  const sheet = useLoad(JSON.stringify(choices), async () =>
    request<Sheet>('/v1/actors/read-csv', {
      body: { name: file.name, base64: await base64Of(file), ...choices },
    }),
  );
  return (
    <Loaded of={sheet}>
      {(data) => <Preview sheet={data} choices={choices} choose={choose} />}
    </Loaded>
  );
}

export function Import(): JSX.Element {
  const [choice, setChoice] = useState<{ turn: number; file?: File }>({ turn: 0 });
  return (
    <View title="People" tabs={TABS}>
      <p class="muted">
        A CSV or an Excel workbook with the columns <code>source_id</code>, <code>phone</code> and{' '}
        <code>roles</code>, and any of <code>name</code>, <code>language</code>, <code>active</code>{' '}
        and <code>source_version</code>. The roles replace those that each person has. Or a CSV from
        Google Contacts, which takes no role away.
      </p>
      <Field label="File">
        <input
          type="file"
          accept=".csv,.xlsx,.tsv,.txt"
          onChange={(event) =>
            setChoice({ turn: choice.turn + 1, file: event.currentTarget.files?.[0] })
          }
        />
      </Field>
      {choice.file ? <Reading key={choice.turn} file={choice.file} /> : <RunningJobs />}
    </View>
  );
}
