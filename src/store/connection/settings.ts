// The settings that our statements run under. A direct connection has them for its session. Through a
// pooler a session is shared with strangers, so each transaction makes them for itself.
import pg from 'pg';
import type { Address } from './address.ts';

/** Tells one running server from another, and from itself before a restart. */
export const SERVER_ID = 'extract(epoch FROM pg_postmaster_start_time())::text';

/** `RESET ALL` alone leaves the user and the role. */
const RESET = 'RESET SESSION AUTHORIZATION; RESET ROLE; RESET ALL';

// By default PostgreSQL puts new tables in the schema that has the user's name. For a user called
// `onceward` that would be ours, and a handler's `commands` or `requests` would be our table.
const FACTS = `SELECT pg_backend_pid() AS pid, ${SERVER_ID} AS server,
  current_setting('application_name') AS name,
  current_setting('transaction_read_only')::bool AS is_read_only,
  current_setting('TimeZone') ~* '^(Etc/)?(UTC|GMT)$' AS is_utc,
  current_setting('jit', true) = 'on' AS has_jit,
  current_user = 'onceward' AND current_setting('search_path') = '"$user", public' AS needs_path`;

interface Facts {
  readonly pid: number;
  readonly server: string;
  readonly name: string;
  readonly is_read_only: boolean;
  readonly is_utc: boolean;
  readonly has_jit: boolean | null;
  readonly needs_path: boolean;
}

/** What was found out about a connection as it opened. */
export interface ConnectionFacts {
  readonly server: string;
  readonly isReadOnly: boolean;
  /** Nothing stands between it and the server. */
  readonly isDirect: boolean;
  /** Each of its transactions may run in another session, so none can hold a setting or a prepared statement. */
  readonly isPooled: boolean;
  /** Of the time zone that the operator chose. Our own statements run in UTC either way. */
  readonly isUtc: boolean;
  /** The statements that make our settings, each after a semicolon. */
  readonly settings: string;
}

const known = new WeakMap<pg.ClientBase, ConnectionFacts>();

export function factsOf(client: pg.ClientBase): ConnectionFacts {
  const facts = known.get(client);
  if (!facts) throw new Error('This connection was not opened by our pool');
  return facts;
}

/** `sentTimeouts` says that they went as startup parameters, which `RESET ALL` comes back to. */
export async function applySettings(
  client: pg.ClientBase,
  address: Address,
  sentTimeouts: boolean,
): Promise<ConnectionFacts> {
  const [found] = (await client.query<Facts>(FACTS)).rows as [Facts];
  // A pooler greets its clients with a process id of its own making.
  const isDirect = found.pid === (client as { processID?: number }).processID;
  const isPooled = address.isPooled ?? !isDirect;
  const values = {
    ...((isPooled || !isDirect || !sentTimeouts) && address.timeouts),
    ...((isPooled || !found.is_utc) && { TimeZone: 'UTC' }),
    // A pooler sets it for the session, where `RESET ALL` would clear it.
    ...(!isDirect && { application_name: found.name }),
    // It compiles a statement anew for each run, which takes a sweep from 1 ms to hundreds.
    ...(found.has_jit && { jit: 'off' }),
    ...(found.needs_path && { search_path: 'public' }),
  };
  const set = isPooled ? 'SET LOCAL' : 'SET';
  const settings = Object.entries(values)
    .map(([name, value]) => `; ${set} ${name} = ${pg.escapeLiteral(String(value))}`)
    .join('');
  if (settings && !isPooled) await client.query(settings);
  const { server, is_read_only: isReadOnly, is_utc: isUtc } = found;
  const facts = { server, isReadOnly, isDirect, isPooled, isUtc, settings };
  known.set(client, facts);
  return facts;
}

/** SQL that undoes every SET, whether LOCAL or not, and makes ours again. */
export function restoringSettings(client: pg.ClientBase): string {
  return RESET + factsOf(client).settings;
}

/** What goes ahead of a handler's SQL, whose `current_date` is in the time zone that the operator chose. */
export function inOperatorsZone(client: pg.ClientBase): string[] {
  return factsOf(client).isUtc ? [] : ['SET LOCAL TimeZone TO DEFAULT'];
}

/** What goes before and after one statement of a handler that is right only in UTC. */
export const IN_UTC = {
  before: `SELECT set_config('onceward.time_zone', current_setting('TimeZone'), true); SET LOCAL TimeZone = 'UTC'`,
  after: `SELECT set_config('TimeZone', nullif(current_setting('onceward.time_zone', true), ''), true)`,
} as const;
