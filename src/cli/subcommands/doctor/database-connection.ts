// How the database is reached: through a pooler or not, with what TLS, and with how many connections.
import { TLSSocket, type ConnectionOptions } from 'node:tls';
import type pg from 'pg';
import { createLog } from '../../../app/log.ts';
import { factsOf } from '../../../store/connection/settings.ts';
import { Database } from '../../../store/database.ts';
import { count } from '../../shared/output.ts';
import { failed, ok, warning, type Verdict } from './finding.ts';

/** The lowest of the server's, the role's and the database's limits. */
const ALLOWED = `SELECT least(
    current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int
      - coalesce(current_setting('reserved_connections', true)::int, 0),
    (SELECT nullif(rolconnlimit, -1) FROM pg_roles WHERE rolname = session_user),
    (SELECT nullif(datconnlimit, -1) FROM pg_database WHERE datname = current_database())
  ) AS allowed`;
const THIS_MACHINE = /^(\/|localhost$|127\.|::1$)/;

function checkPooler(client: pg.Client): Verdict {
  const { isDirect, isPooled } = factsOf(client);
  if (isPooled)
    return ok(
      'It is used as through a pooler in transaction mode: each transaction sets its own timeouts, and no statement is prepared.',
    );
  return ok(
    isDirect
      ? 'The connection is direct.'
      : 'A pooler or proxy is in between. By pgbouncer=false, it must keep each session to one client.',
  );
}

function checkTls(client: pg.Client): Verdict {
  const { stream } = client.connection;
  if (!(stream instanceof TLSSocket))
    return THIS_MACHINE.test(client.host)
      ? ok('It has no TLS, and stays on this machine.')
      : warning(
          'It has no TLS.',
          'Unless the network is private, add sslmode=verify-full to DATABASE_URL.',
        );
  const uses = `It uses ${String(stream.getProtocol())}`;
  const { rejectUnauthorized, checkServerIdentity } = client.ssl as unknown as ConnectionOptions;
  if (rejectUnauthorized === false)
    return warning(
      `${uses}, but the certificate is not checked.`,
      "Write sslmode=verify-full in DATABASE_URL, with sslrootcert for your provider's own CA.",
    );
  return ok(
    `${uses}, and the certificate's issuer ${checkServerIdentity ? 'is' : 'and name are'} checked.`,
  );
}

function checkCount(client: pg.Client, each: number, allowed: number): Verdict {
  const opens = `A replica opens up to ${each} connections`;
  const { isDirect } = factsOf(client);
  if (!isDirect) return ok(`${opens}. The server allows the pooler ${allowed}.`);
  const replicas = Math.floor(allowed / each);
  const fix = 'Lower ONCEWARD_DATABASE_CONNECTIONS, or point DATABASE_URL at a pooler.';
  if (replicas === 0) return failed(`${opens}, but the server allows only ${allowed}.`, fix);
  const room = `${opens}. The server allows ${allowed}, which is enough for ${count(replicas, 'replica')}`;
  return replicas === 1 ? warning(`${room}, and a rolling deploy needs two.`, fix) : ok(`${room}.`);
}

async function serverProcessOf(db: Database): Promise<number | undefined> {
  const { rows } = await db.snapshot((tx) =>
    tx.client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid'),
  );
  return rows[0]?.pid;
}

/** Only a pooler in transaction mode gives two open connections one process. A busy one may not show it. */
async function sharesSessions(db: Database, url: string): Promise<boolean> {
  const other = new Database(url, createLog('silent'), 1);
  try {
    return (await serverProcessOf(db)) === (await serverProcessOf(other));
  } finally {
    await other.close();
  }
}

export async function checkConnection(
  db: Database,
  url: string,
  connections: number,
): Promise<Verdict[]> {
  const { facts, pooler, rest } = await db.snapshot(async (tx) => {
    const [{ allowed }] = (await tx.query(ALLOWED)) as [{ allowed: number }];
    const { client } = tx;
    const rest = [checkTls(client), checkCount(client, connections, allowed)];
    return { facts: factsOf(client), pooler: checkPooler(client), rest };
  });
  if (facts.isDirect || facts.isPooled || !(await sharesSessions(db, url)))
    return [pooler, ...rest];
  const wrongFlag = failed(
    'The pooler is in transaction mode, but DATABASE_URL has pgbouncer=false, so statements would fail.',
    'Write pgbouncer=true.',
  );
  return [wrongFlag, ...rest];
}
