// What DATABASE_URL says besides where the server is.

/** A frozen replica blocks others for at most 28 s: 8 s waiting for a lock, then 20 s holding it. */
const TIMEOUTS = {
  lock_timeout: 8000,
  idle_in_transaction_session_timeout: 20_000,
  statement_timeout: 25_000,
};

/** The tables take no writes under the first release's name, so that none of its replicas goes on working. */
const FIRST_RELEASE = 'onceward';
export const APPLICATION_NAME = 'onceward/2';

/** In milliseconds, by their names in PostgreSQL. */
export type Timeouts = Readonly<typeof TIMEOUTS>;

export interface Address {
  /** What `pg` is given. It has no timeouts, which a pooler would refuse or drop. */
  readonly connectionString: string;
  /** Whether it leads to a pooler in transaction mode. If it does not say, each connection finds out. */
  readonly isPooled: boolean | undefined;
  readonly timeouts: Timeouts;
  /** Longer than a statement may run, so only a server that is gone stays silent for this long. */
  readonly silentForMs: number;
}

type Changes = Readonly<Record<string, string | null>>;

/** `pg` 9 will stop checking the certificate in these modes, so the meaning that they have is pinned. */
const VERIFYING = ['prefer', 'require', 'verify-ca'];

function tlsChanges(given: URLSearchParams): Changes {
  const [mode, authority] = [given.get('sslmode'), given.get('sslrootcert')];
  // libpq's word for the public authorities, which `pg` would take for a file's name.
  if (authority === 'system') return { sslrootcert: null, sslmode: 'verify-full' };
  if (given.get('uselibpqcompat') === 'true') return {};
  if (mode === 'verify-ca' && authority) return { uselibpqcompat: 'true' };
  return VERIFYING.includes(mode ?? '') ? { sslmode: 'verify-full' } : {};
}

/** The rest stays as it was written: `pg` reads addresses that `URL` would refuse or encode anew. */
function changed(base: string, query: string, changes: Changes): string {
  const parts = [
    ...query.split('&').filter((part) => !Object.hasOwn(changes, part.replace(/=.*/, ''))),
    ...Object.entries(changes).map(([name, value]) => (value === null ? '' : `${name}=${value}`)),
  ].filter(Boolean);
  return parts.length > 0 ? `${base}?${parts.join('&')}` : base;
}

export function readAddress(url: string): Address {
  const [, base = url, query = ''] = /^([^?#]*)\?([^#]*)/.exec(url) ?? [];
  const given = new URLSearchParams(query);
  const changes: Record<string, string | null> = { ...tlsChanges(given), query_timeout: null };
  const timeouts = { ...TIMEOUTS };
  for (const name of Object.keys(TIMEOUTS) as (keyof Timeouts)[]) {
    const milliseconds = parseInt(given.get(name) ?? '', 10);
    if (milliseconds >= 0) timeouts[name] = milliseconds;
    changes[name] = null;
  }
  if (given.get('application_name') === FIRST_RELEASE) changes.application_name = null;
  const flag = given.get('pgbouncer');
  return {
    connectionString: changed(base, query, changes),
    isPooled: flag === null ? undefined : !/^(false|0|no|off)$/i.test(flag),
    timeouts,
    silentForMs:
      Number(given.get('query_timeout')) || Math.max(30_000, timeouts.statement_timeout + 5000),
  };
}
