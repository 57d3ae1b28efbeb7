// Compares a provider's statement with the ledger. The service keeps no statement, so each reading sends it again.
import type { JSX } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { ApiError, request } from '../../api/client.ts';
import { useAction, useGet, useLoad } from '../../api/hooks.ts';
import type { Page } from '../../api/types.ts';
import { SESSION, useSession } from '../../session.ts';
import { base64Of, Button, Field } from '../../ui/forms.tsx';
import { View } from '../../ui/layout.tsx';
import { Empty, Loaded, Notice } from '../../ui/states.tsx';
import { count } from '../../ui/values.tsx';
import { Findings } from './findings.tsx';
import { LayoutForm } from './layout-form.tsx';
import type { Layout, Report, Unclear } from './types.ts';

const MOST_MEGABYTES = 10;

interface Asked {
  readonly provider: string;
  readonly from?: string | undefined;
  readonly through?: string | undefined;
}

interface Choice {
  readonly turn: number;
  readonly asked: Asked;
  readonly file?: File | undefined;
}

/** So that the report is there again after a look at a command's page, until its reader signs out. */
const lastChoices = new WeakMap<object, Choice>();

async function compare(file: File, asked: Asked, layout?: Layout): Promise<Report | Unclear> {
  if (file.size > MOST_MEGABYTES * 2 ** 20)
    throw new Error(`${file.name} is over ${MOST_MEGABYTES} MB. Export a shorter period.`);
  const body = { ...asked, layout, name: file.name, base64: await base64Of(file) };
  return request<Report>('/v1/reconciliations', { body }).catch((error: unknown) => {
    if (!(error instanceof ApiError) || error.problem.code !== 'statement_unclear') throw error;
    return error.problem as unknown as Unclear;
  });
}

function Remember({
  report,
  isChanged,
}: {
  readonly report: Report;
  readonly isChanged: boolean;
}): JSX.Element | null {
  const { provider, layout, layout_source } = report;
  const [isSaved, setSaved] = useState(false);
  const mayRemember = useSession().can('effects:resolve');
  const save = useAction(async (key) => {
    await request('/v1/statement-layouts', { method: 'PUT', key, body: { provider, layout } });
    setSaved(true);
  });
  if (isSaved) return <Notice tone="good">These columns are remembered for {provider}.</Notice>;
  if (layout_source === 'remembered' && !isChanged) return null;
  const why = isChanged
    ? 'Your choices are not remembered yet.'
    : `${layout_source === 'outdated' ? 'The remembered columns do not fit this file, so these' : 'The columns'} were proposed from its header. Check them.`;
  return (
    <div class="notice info note" role="status">
      <span>
        {why} {!mayRemember && 'It takes the scope effects:resolve to have them remembered.'}
      </span>
      {mayRemember && <Button action={save}>{`Remember for ${provider}`}</Button>}
    </div>
  );
}

function Summary({ report }: { readonly report: Report }): JSX.Element {
  const { statement, period, agrees, warnings } = report;
  const days = period ? `, from ${period.from} through ${period.through}` : '';
  return (
    <>
      <Notice tone={agrees ? 'good' : 'warn'}>
        <b>{agrees ? 'The statement agrees with the ledger.' : 'The statement needs a look.'}</b>{' '}
        {`${statement.name} has ${count(statement.rows, 'row')}${days}.`}
      </Notice>
      {warnings.map((warning) => (
        <Notice key={warning} tone="warn">
          {warning}
        </Notice>
      ))}
    </>
  );
}

function Result({ file, asked }: { readonly file: File; readonly asked: Asked }): JSX.Element {
  const [chosen, setChosen] = useState<{ turn: number; layout?: Layout }>({ turn: 0 });
  const name = JSON.stringify([asked, chosen.turn]);
  const answer = useLoad(name, () => compare(file, asked, chosen.layout));
  // Kept through an error, so that the choice which caused it can be put right.
  const [last, setLast] = useState<{ name: string; data: Report | Unclear }>();
  if (answer.data && last?.name !== name) setLast({ name, data: answer.data });
  return (
    <>
      {last && (
        <LayoutForm
          key={last.name}
          of={last.data}
          apply={(layout) => setChosen({ turn: chosen.turn + 1, layout })}
        />
      )}
      <Loaded of={answer}>
        {(data) =>
          'findings' in data && (
            <>
              <Summary report={data} />
              <Remember key={name} report={data} isChanged={chosen.turn > 0} />
              <Findings report={data} reload={answer.reload} />
            </>
          )
        }
      </Loaded>
    </>
  );
}

function Statement({ providers }: { readonly providers: readonly string[] }): JSX.Element {
  const [only = '', other] = providers;
  const session = useContext(SESSION) ?? {};
  const [choice, setChoice] = useState<Choice>(
    lastChoices.get(session) ?? { turn: 0, asked: { provider: other ? '' : only } },
  );
  lastChoices.set(session, choice);
  const { asked } = choice;
  const setAsked = (changed: Asked): void => setChoice({ ...choice, asked: changed });
  const day = (name: 'from' | 'through', label: string): JSX.Element => (
    <Field label={label}>
      <input
        type="date"
        defaultValue={asked[name]}
        min="2000-01-01"
        max="2099-12-31"
        onChange={({ currentTarget: { value, validity } }) =>
          validity.valid && setAsked({ ...asked, [name]: value || undefined })
        }
      />
    </Field>
  );
  return (
    <>
      <div class="filters">
        <Field label="Provider">
          <select
            aria-label="Provider"
            value={asked.provider}
            onChange={({ currentTarget }) => setAsked({ ...asked, provider: currentTarget.value })}
          >
            {other && <option value="">Choose…</option>}
            {providers.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </Field>
        {day('from', 'From (optional)')}
        {day('through', 'Through (optional)')}
        <Field label="Statement" wide>
          <input
            type="file"
            accept=".csv,.tsv,.txt,.xlsx"
            onChange={({ currentTarget }) =>
              setChoice({ asked, turn: choice.turn + 1, file: currentTarget.files?.[0] })
            }
          />
        </Field>
      </div>
      {choice.file && asked.provider ? (
        <Result key={`${choice.turn} ${asked.provider}`} file={choice.file} asked={asked} />
      ) : choice.file ? (
        <Notice tone="info">Now choose the provider that {choice.file.name} came from.</Notice>
      ) : (
        <Empty>
          Choose a provider, and its statement as CSV or .xlsx, of up to {MOST_MEGABYTES} MB. It is
          compared with the ledger, and is not kept.
        </Empty>
      )}
    </>
  );
}

export function Reconcile(): JSX.Element {
  const layouts = useGet<Page<{ provider: string }>>('/v1/statement-layouts');
  return (
    <View title="Reconcile">
      <Loaded of={layouts}>
        {({ items }) =>
          items.length > 0 ? (
            <Statement providers={items.map(({ provider }) => provider)} />
          ) : (
            <Empty>No command calls a provider, so there is nothing to reconcile.</Empty>
          )
        }
      </Loaded>
    </View>
  );
}
