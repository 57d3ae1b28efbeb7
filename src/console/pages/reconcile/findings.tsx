// A report's lists, the most urgent first.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useSession } from '../../session.ts';
import { Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { Amount, Badge, Id } from '../../ui/values.tsx';
import { Resolve } from '../attention/resolve.tsx';
import type { Finding, LeftOut, Line, Payment, Report } from './types.ts';

const KINDS = [
  ['double', 'Doubles', 'bad'],
  ['differs', 'The amount or currency differs', 'bad'],
  ['paid_after_all', 'We call it failed, and they paid', 'bad'],
  ['not_paid', 'We call it paid, and they do not', 'bad'],
  ['in_doubt', 'In doubt', 'warn'],
  ['theirs_only', 'They have it, and we lack it', 'warn'],
  ['ours_only', 'We have it, and they lack it', 'warn'],
  ['to_check', 'To check', 'warn'],
  ['suggested', 'Suggested matches', 'warn'],
  ['not_due', 'May be on another statement', 'info'],
  ['matched', 'Matched', 'good'],
] as const;

const PAGE_SIZE = 50;
const MOST_LINES = 20;

interface GroupProps<Item> {
  readonly title: string;
  readonly tone: string;
  readonly items: readonly Item[];
  readonly columns: Readonly<Record<string, ((item: Item) => ComponentChildren) | false>>;
  readonly idOf: (item: Item) => string | number;
}

function Group<Item>({ title, tone, items, ...table }: GroupProps<Item>): JSX.Element | null {
  const [size, setSize] = useState(PAGE_SIZE);
  if (items.length === 0) return null;
  const more = size < items.length ? () => setSize(size * 2) : undefined;
  return (
    <section aria-label={title} class="findings">
      <details open={tone === 'bad' || tone === 'warn'}>
        <summary>
          <h2>{title}</h2> <span class={`badge ${tone}`}>{items.length.toLocaleString()}</span>
        </summary>
        <Table
          of={{ data: items.slice(0, size), error: undefined, reload: String, more }}
          empty="None."
          {...table}
        />
      </details>
    </section>
  );
}

function Ours({ payment }: { readonly payment: Payment | null }): JSX.Element {
  if (!payment) return <span class="muted">Nothing</span>;
  const { amount, currency, direction, command_id, state, date, payee, target, reference } =
    payment;
  return (
    <div class="entry">
      {amount ? <Amount decimal={amount} currency={currency} /> : <b>No amount</b>}{' '}
      <Id of={command_id} /> <Badge of={state} />
      <small>
        {[date, direction && `money ${direction}`, payee ?? target, reference]
          .filter(Boolean)
          .join(' · ')}
      </small>
    </div>
  );
}

function Theirs({ lines }: { readonly lines: readonly Line[] }): JSX.Element {
  if (lines.length === 0) return <span class="muted">Nothing</span>;
  const rest = lines.slice(MOST_LINES).map(({ line }) => line);
  return (
    <>
      {lines.slice(0, MOST_LINES).map(({ line, amount, currency, status, date, ...words }) => (
        <div key={line} class="entry">
          <Amount decimal={amount} currency={currency} /> Line {line}{' '}
          {status !== 'paid' && <Badge of={status} />}
          <small>
            {[date, words.type, ...words.references, words.description]
              .filter(Boolean)
              .join(' · ')
              .slice(0, 300)}
          </small>
        </div>
      ))}
      {rest.length > 0 && <small>And lines {rest.join(', ')}</small>}
    </>
  );
}

function isResolvable({ payment, resolution }: Finding): boolean {
  return (
    payment !== null && (resolution !== null || ['unknown', 'pending'].includes(payment.state))
  );
}

function cautionsOn({ lines, is_suggestion, kind }: Finding, { state }: Payment): string[] {
  return [
    lines.length === 0 &&
      'It may be booked later, or under another reference. Ask the provider before you record that it did not happen.',
    is_suggestion && 'Only the amount and date agree. The line may belong to another payment.',
    kind === 'double' && 'This records one payment. It does not bring the other back.',
    state === 'succeeded' && '"It did not happen" records a reversal. It moves no money.',
    state === 'pending' && 'Close it at the provider first, or it may still be paid.',
  ].filter((caution) => caution !== false);
}

interface ResolvingProps {
  readonly finding: Finding;
  readonly report: Report;
  readonly close: () => void;
  readonly resolved: () => void;
}

function Resolving({ finding, report, ...ends }: ResolvingProps): JSX.Element | null {
  const { payment, lines, resolution } = finding;
  if (!payment) return null;
  const { name, sha256 } = report.statement;
  const line = resolution?.line ?? lines[0]?.line ?? null;
  const cautions = cautionsOn(finding, payment);
  return (
    <Resolve
      effect={{ ...payment, id: payment.effect_id, provider: report.provider }}
      basis={{ statement: { sha256, line }, note: line ? `Line ${line} of ${name}` : '' }}
      {...ends}
    >
      <div class="pair">
        <div>
          <h3>We have</h3>
          <Ours payment={payment} />
        </div>
        <div>
          <h3>They have</h3>
          <Theirs lines={lines} />
        </div>
      </div>
      <Notice tone={cautions.length > 0 ? 'warn' : 'info'}>
        {[finding.note, ...cautions].join(' ')}
      </Notice>
      <p class="muted">
        The evidence will name you, this statement's digest{line && `, and line ${line}`}.
      </p>
    </Resolve>
  );
}

interface Props {
  readonly report: Report;
  readonly reload: () => void;
}

export function Findings({ report, reload }: Props): JSX.Element {
  const [resolving, setResolving] = useState<Finding>();
  const mayResolve = useSession().can('effects:resolve');
  const rows = {
    idOf: ({ line }: LeftOut) => line,
    columns: {
      Row: ({ line, text }: LeftOut) => (
        <div class="entry">
          Line {line} <small>{text}</small>
        </div>
      ),
      Why: ({ reason }: LeftOut) => reason,
    },
  };
  const columns = {
    'We have': ({ payment }: Finding) => <Ours payment={payment} />,
    'They have': ({ lines }: Finding) => <Theirs lines={lines} />,
    Note: (finding: Finding) => (
      <div class="note">
        <span>
          {finding.is_suggestion && <span class="badge warn">Only a suggestion</span>}{' '}
          {finding.note || (finding.is_suggestion ? 'Only the amount and date agree.' : '–')}
        </span>
        {mayResolve && isResolvable(finding) && (
          <button onClick={() => setResolving(finding)}>Resolve…</button>
        )}
      </div>
    ),
  };
  return (
    <>
      <Group title="Rows that cannot be read" tone="bad" items={report.unreadable} {...rows} />
      {KINDS.map(([kind, title, tone]) => (
        <Group
          key={kind}
          title={title}
          tone={tone}
          items={report.findings.filter((finding) => finding.kind === kind)}
          idOf={({ payment, lines }) => payment?.effect_id ?? lines[0]?.line ?? 0}
          columns={columns}
        />
      ))}
      <Group title="Rows that are no transactions" tone="" items={report.skipped} {...rows} />
      {resolving && (
        <Resolving
          finding={resolving}
          report={report}
          close={() => setResolving(undefined)}
          resolved={reload}
        />
      )}
    </>
  );
}
