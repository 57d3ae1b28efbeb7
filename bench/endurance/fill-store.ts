// Fills a store with copies of a real write and a real payment, and of all the rows that they left.
import { openSealer } from '../../harness/sealer.ts';
import { queryOnce } from '../../harness/sql.ts';
import { bulkLoad, runAll } from './bulk-load.ts';

/** For each column that differs in a copy, its SQL. `c` is the copy's plan and `t` the original row. */
type Changes = Readonly<Record<string, string>>;

const COMMANDS_PER_PERSON = 100;
const COMMANDS_PER_PAYMENT = 5;
/** Short enough that no copy is due to be cleaned up. */
const HISTORY = `interval '7 days'`;

const actorId = (number: string): string => `'A-' || upper(left(md5((${number})::text), 12))`;

/** Ordered by time, like the service's own ids. `part` tells apart the rows of one command. */
const timedUuid = (part: string): string =>
  `(c.timed || lpad(to_hex((${part}) % 65536), 4, '0'))::uuid`;

const pick = (words: string, number: string): string =>
  `('{${words.replaceAll(' ', ',')}}'::text[])[1 + (${number}) % ${words.split(' ').length}]`;

/** Few enough that each is common. */
const NAME = `${pick('María João Priya Wanjiru José Fatima Chen', 'n')} || ' ' || ${pick('Silva Okafor García Nair Müller', 'n')}`;

/** Every other payment is for 25.50. */
const CENTS = 'CASE WHEN c.n % 2 = 0 THEN 2550 ELSE 100 + c.n % 99991 END';

const ifPresent = (column: string, value: string): string =>
  `CASE WHEN t.${column} IS NOT NULL THEN ${value} END`;

/** One row for each copy, oldest first. `shift` moves the original's times to the copy's. */
const plan = (copies: number, people: number): string => `
  CREATE UNLOGGED TABLE copies AS
  SELECT o.id AS original, n, key, at - o.created_at AS shift,
    'C-' || upper(right(key, 12)) AS command_id,
    ${actorId(`1 + abs(hashint4(n) % ${people})`)} AS actor_id,
    lpad(to_hex((extract(epoch FROM at) * 1000)::bigint), 12, '0') || '7' || left(key, 3) || '8' || substr(key, 4, 11) AS timed
  FROM (
    SELECT n, encode(sha256(int4send(n)), 'hex') AS key, now() - ${HISTORY} * (1 - n::float8 / ${copies}) AS at
    FROM generate_series(0, ${copies - 1}) n OFFSET 0
  ) numbered
  JOIN (
    SELECT DISTINCT ON (is_payment) c.id, c.created_at, e.id IS NOT NULL AS is_payment
    FROM onceward.commands c LEFT JOIN onceward.effects e ON e.command_id = c.id ORDER BY is_payment, c.seq DESC
  ) o ON is_payment = (n % ${COMMANDS_PER_PAYMENT} = 0)
  ORDER BY n`;

const OF_A_COMMAND: Changes = {
  command_id: 'c.command_id',
  actor_id: 'c.actor_id',
  idempotency_key: ifPresent('idempotency_key', 'c.key'),
};

const COPIED: Readonly<Record<string, Changes>> = {
  evidence: {
    id: timedUuid('t.seq'),
    correlation_id: ifPresent('correlation_id', timedUuid('0')),
  },
  commands: {
    id: 'c.command_id',
    family_id: ifPresent('family_id', 'c.command_id'),
    target_key: ifPresent('target_key', 'reverse(c.key)'),
    envelope: `t.envelope || jsonb_build_object('command_id', c.command_id, 'actor_id', c.actor_id,
      'effective_actor_id', c.actor_id, 'correlation_id', ${timedUuid('0')},
      'args', jsonb_build_object('item', 'ORD-' || c.n), 'note', 'rent INV-' || c.n + 2000000)`,
    challenge: `t.challenge || jsonb_build_object('facts', jsonb_build_array(jsonb_build_array('total',
      jsonb_build_object('currency', 'BRL', 'minor', ${CENTS}))))`,
  },
  inbox: { message_id: `'wamid.' || left(c.key, 48) || t.seq` },
  outbox: { id: timedUuid('t.seq') },
  effects: {
    id: `overlay(overlay(left(c.key, 32) PLACING '4' FROM 13) PLACING '8' FROM 17)::uuid`,
    target_key: ifPresent('target_key', 'reverse(c.key)'),
    reference: `'pi_' || left(c.key, 24)`,
  },
};

interface Column {
  readonly name: string;
  readonly isTime: boolean;
}

const columnsOf = (url: string, table: string): Promise<Column[]> =>
  queryOnce(
    url,
    `SELECT column_name AS name, udt_name = 'timestamptz' AS "isTime" FROM information_schema.columns
     WHERE table_schema = 'onceward' AND table_name = '${table}' AND is_identity = 'NO' AND is_generated = 'NEVER'`,
  );

function insert(
  table: string,
  columns: readonly Column[],
  valueOf: (column: Column) => string,
): string {
  const names = columns.map(({ name }) => name);
  return `INSERT INTO onceward.${table} (${names.join()}) SELECT ${columns.map(valueOf).join()}`;
}

async function copyRows(url: string, table: string, own: Changes): Promise<string> {
  const changes = { ...OF_A_COMMAND, ...own };
  const valueOf = ({ name, isTime }: Column): string =>
    changes[name] ?? (isTime ? `t.${name} + c.shift` : `t.${name}`);
  const command = table === 'commands' ? 'id' : 'command_id';
  // The lateral join keeps the copies in their order, which saves sorting all the new rows.
  return `
    CREATE TEMP TABLE originals AS SELECT * FROM onceward.${table}
    WHERE ${command} IN (SELECT DISTINCT original FROM copies) ORDER BY seq;
    ${insert(table, await columnsOf(url, table), valueOf)}
    FROM copies c, LATERAL (SELECT * FROM originals WHERE ${command} = c.original OFFSET 0) t`;
}

async function copyPeople(
  url: string,
  table: string,
  count: number,
  changes: Changes,
): Promise<string> {
  const valueOf = ({ name }: Column): string => changes[name] ?? `t.${name}`;
  return `${insert(table, await columnsOf(url, table), valueOf)}
    FROM generate_series(1, ${count}) n, (SELECT * FROM onceward.${table} LIMIT 1) t`;
}

/**
 * Sealing the copies would take far longer than making them, so they get log entries of the true
 * size with made-up hashes. An entry has one hash, and one for each subtree that ends with it.
 */
const ENTER_IN_LOG = `
  INSERT INTO onceward.log (tenant_id, position, record_seq, record_id, hashes)
  SELECT tenant_id, position, seq, id,
    substring((SELECT string_agg(sha256(int4send(n)), '') FROM generate_series(1, 64) n)
      FOR 32 * bit_count((position # (position + 1))::bit(64))::int)
  FROM (
    SELECT tenant_id, seq, id, (SELECT size FROM onceward.log_heads) + row_number() OVER () - 1 AS position
    FROM onceward.evidence WHERE seq > (SELECT max(record_seq) FROM onceward.log)
  ) copied`;

/** Gives the log a head that fits its entries, so that the sealer goes on from there. */
async function moveLogHead(url: string): Promise<void> {
  const [head] = await queryOnce<{ tenant_id: string; size: string }>(
    url,
    `UPDATE onceward.log_heads h
     SET size = (SELECT max(position) + 1 FROM onceward.log WHERE tenant_id = h.tenant_id) RETURNING *`,
  );
  if (!head) throw new Error('The store has no log');
  const { db, sealer } = openSealer(url);
  try {
    const tree = sealer.tree(head.tenant_id);
    await tree.extend(await tree.frontier(Number(head.size)), []);
  } finally {
    await db.close();
  }
}

/** The store must hold one write and one payment, both sealed, and no replica may be running on it. */
export async function fillStore(url: string, commands: number): Promise<void> {
  const people = Math.ceil(commands / COMMANDS_PER_PERSON);
  const id = actorId('n');
  await queryOnce(url, plan(commands - 2, people));
  const inserts = await Promise.all([
    ...Object.entries(COPIED).map(async ([table, changes]) => {
      const copy = await copyRows(url, table, changes);
      return table === 'evidence' ? `${copy}; ${ENTER_IN_LOG}` : copy;
    }),
    copyPeople(url, 'actors', people, { id, name: NAME, phone: `'+' || 5511900000000 + n` }),
    copyPeople(url, 'conversations', people, { actor_id: id }),
  ]);
  const tables = [...Object.keys(COPIED), 'log', 'actors', 'conversations'];
  await bulkLoad(url, tables, () => runAll(url, inserts));
  await queryOnce(url, 'DROP TABLE copies');
  await moveLogHead(url);
}
