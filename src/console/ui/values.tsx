// Small values, each shown one way everywhere. All of it is text: nothing is ever set as HTML.
import type { JSX } from 'preact';
import { addressOf } from '../base-path.ts';
import { useSession } from '../session.ts';

const TONES: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries({
    good: ['executed', 'succeeded', 'delivered', 'read', 'active', 'live', 'first_seen'],
    info: [
      'executing',
      'in_progress',
      'sent',
      'queued',
      'pending',
      'duplicate_replayed',
      'awaiting_confirmation',
      'awaiting_step_up',
      'awaiting_approval',
    ],
    warn: ['outcome_unknown', 'unknown', 'held', 'paused', 'conflict_rejected', 'unbooked'],
    bad: ['failed', 'contradicted', 'reversed', 'disputed', 'shut_out'],
  }).flatMap(([tone, names]) => names.map((name) => [name, tone])),
);

export function words(code: string): string {
  return code.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase());
}

export function count(number: number, one: string, many = `${one}s`): string {
  return `${number.toLocaleString()} ${number === 1 ? one : many}`;
}

/** In the reader's way, with every digit kept: the formatter is given the text, and not a number. */
export function amountText(decimal: string): string {
  const minimumFractionDigits = decimal.split('.')[1]?.length ?? 0;
  return new Intl.NumberFormat([], { minimumFractionDigits }).format(decimal as `${number}`);
}

export function Amount({
  decimal,
  currency,
}: {
  readonly decimal: string;
  readonly currency: string | null;
}): JSX.Element {
  return (
    <span class="unbroken">
      <b>{amountText(decimal)}</b> <span class="muted">{currency}</span>
    </span>
  );
}

export function Badge({ of }: { readonly of: string }): JSX.Element {
  return <span class={`badge ${TONES[of] ?? ''}`}>{words(of)}</span>;
}

export function Tags({ of }: { readonly of: readonly string[] }): JSX.Element {
  if (of.length === 0) return <span class="muted">None</span>;
  return (
    <span class="tags">
      {of.map((tag) => (
        <code key={tag}>{tag}</code>
      ))}
    </span>
  );
}

const CLOCK = { hour: '2-digit', minute: '2-digit', second: '2-digit', hourCycle: 'h23' } as const;

/** In the reader's time zone, with UTC on hover. */
export function Time({
  of,
  clockOnly,
}: {
  readonly of: string;
  readonly clockOnly?: boolean;
}): JSX.Element {
  const date = new Date(of);
  const year = date.getFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  return (
    <time dateTime={of} title={of}>
      {date.toLocaleString(
        [],
        clockOnly ? CLOCK : { year, month: 'short', day: 'numeric', ...CLOCK },
      )}
    </time>
  );
}

const PAGES = { 'C-': ['commands', 'commands:read'], 'A-': ['people', 'actors:read'] } as const;

/** A command's or an actor's id, as a link for those who may follow it. */
export function Id({ of }: { readonly of: string | null }): JSX.Element {
  const { can } = useSession();
  const [, page] = Object.entries(PAGES).find(([prefix]) => of?.startsWith(prefix)) ?? [];
  if (of === null) return <span class="muted">–</span>;
  return page && can(page[1]) ? (
    <a class="id" href={addressOf(`${page[0]}/${encodeURIComponent(of)}`)}>
      {of}
    </a>
  ) : (
    <span class="id">{of}</span>
  );
}

/** As in WhatsApp, asterisks inside a word or beside a space are no markup: `2*3*4`, `*150*00#`. */
const BOLD = /(?<![\p{L}\p{N}*])\*([^\s*](?:[^*\n]*[^\s*])?)\*(?![\p{L}\p{N}*])/u;

/** One of our messages as WhatsApp shows it, with its `*bold*`. Never for what a person typed. */
export function Chat({
  text,
  show = String,
}: {
  readonly text: string;
  readonly show?: (part: string) => string;
}): JSX.Element {
  return (
    <span class="typed">
      {text
        .split(BOLD)
        .map((part, index) => (index % 2 ? <b key={index}>{show(part)}</b> : show(part)))}
    </span>
  );
}

export function Json({ of }: { readonly of: unknown }): JSX.Element {
  return <pre>{JSON.stringify(of, null, 2)}</pre>;
}
