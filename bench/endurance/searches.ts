// The lists and searches of the API, each asked about a command that is picked at random.
import { ADMIN_TOKEN } from '../../harness/settings.ts';
import { queryOnce } from '../../harness/sql.ts';
import type { System } from '../speed/system.ts';
import { timed } from '../statistics.ts';

/** A stored payment. */
export interface Sample {
  readonly seq: string;
  readonly id: string;
  readonly key: string;
  readonly actor: string;
  readonly correlation: string;
  readonly at: Date;
  readonly order: string;
  readonly note: string;
  readonly effect: string;
  readonly reference: string;
  readonly name: string;
  readonly phone: string;
}

export interface Search {
  readonly title: string;
  readonly route: (sample: Sample) => string;
  /** Without this, an answer that lists nothing fails the run. */
  readonly mayBeEmpty?: true;
}

function typed(title: string, words: (sample: Sample) => string): Search {
  return {
    title: `Search, ${title}`,
    route: (sample) => `search?q=${encodeURIComponent(words(sample))}`,
  };
}

export const SEARCHES: readonly Search[] = [
  { title: 'Commands, the newest', route: () => 'commands?order=desc' },
  { title: 'Commands, from a cursor', route: (s) => `commands?order=desc&cursor=${s.seq}` },
  { title: 'Commands, from a time', route: (s) => `commands?from=${s.at.toISOString()}` },
  { title: 'Commands, by id', route: (s) => `commands?command_id=${s.id}` },
  { title: 'Commands, by key', route: (s) => `commands?idempotency_key=${s.key}` },
  { title: 'Commands, by person', route: (s) => `commands?order=desc&actor_id=${s.actor}` },
  { title: 'Commands, executed', route: () => 'commands?order=desc&state=executed' },
  { title: 'Commands, failed (none)', route: () => 'commands?state=failed', mayBeEmpty: true },
  { title: 'Evidence, the newest', route: () => 'evidence?order=desc' },
  { title: 'Evidence, from a time', route: (s) => `evidence?from=${s.at.toISOString()}` },
  { title: 'Evidence, by command', route: (s) => `evidence?command_id=${s.id}` },
  { title: 'Evidence, by key', route: (s) => `evidence?idempotency_key=${s.key}` },
  { title: 'Evidence, by correlation', route: (s) => `evidence?correlation_id=${s.correlation}` },
  { title: 'Evidence, by person', route: (s) => `evidence?order=desc&actor_id=${s.actor}` },
  { title: 'Evidence, by type', route: () => 'evidence?order=desc&type=effect.sent' },
  {
    title: 'Evidence, conflicts (none)',
    route: () => 'evidence?decision=conflict_rejected',
    mayBeEmpty: true,
  },
  { title: 'Effects, the newest', route: () => 'effects?order=desc' },
  { title: 'Effects, by command', route: (s) => `effects?command_id=${s.id}` },
  { title: 'Effects, failed (none)', route: () => 'effects?state=failed', mayBeEmpty: true },
  { title: 'People, the newest', route: () => 'actors?order=desc' },
  { title: 'Overview of 24 hours', route: () => 'overview?period=24h' },
  typed("an order's number", (s) => s.order.replace('ORD-', 'order ')),
  typed('an invoice', (s) => s.note.replace('rent ', '')),
  typed('a common name', (s) => s.name),
  typed('the start of a name', () => 'mar'),
  typed('a national phone', (s) => s.phone.replace(/^\+55(\d\d)(\d{5})/, '($1) $2-')),
  typed("a phone's last digits", (s) => s.phone.slice(-4)),
  typed('a common amount', () => 'R$ 25,50'),
  typed('a word in every command', () => 'rent'),
  typed('the start of every order', () => 'ord'),
  typed('three common words', () => 'maria rent 25.50'),
  typed("a provider's reference", (s) => s.reference),
  typed("an effect's id", (s) => s.effect),
  { ...typed('nothing', () => 'nobody 99999999'), mayBeEmpty: true },
];

/** Leaves out the oldest commands, which have no page before them. */
export function samplesOf({ databaseUrl }: System, count: number): Promise<Sample[]> {
  return queryOnce(
    databaseUrl,
    `SELECT c.seq, id, idempotency_key AS key, actor_id AS actor,
       envelope ->> 'correlation_id' AS correlation, created_at AS at,
       envelope #>> '{args,item}' AS order, envelope ->> 'note' AS note, effect, reference, name, phone
     FROM (SELECT tenant_id, command_id AS id, id AS effect, reference FROM onceward.effects
           WHERE seq > 1 ORDER BY random() LIMIT ${count}) e
     JOIN onceward.commands c USING (tenant_id, id),
       LATERAL (SELECT name, phone FROM onceward.actors WHERE tenant_id = c.tenant_id AND id = c.actor_id) a`,
  );
}

export function timeSearch({ url }: System, search: Search, sample: Sample): Promise<number> {
  const address = `${url}/v1/${search.route(sample)}`;
  return timed(async () => {
    const answer = await fetch(address, { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } });
    const body = (await answer.json()) as { items?: unknown[]; commands?: unknown };
    const listed = body.items ?? body.commands;
    const isEmpty = Array.isArray(listed) && listed.length === 0;
    if (!answer.ok || (isEmpty && !search.mayBeEmpty))
      throw new Error(`${address} answered ${answer.status}: ${JSON.stringify(body)}`);
  });
}
