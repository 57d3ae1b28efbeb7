import { once } from 'node:events';
import pg from 'pg';

const WAITS_MS = 5000;

/** What `pg` has and its types leave out. */
interface Cancellable extends pg.Client {
  readonly processID: number;
  readonly secretKey: number;
  readonly sslNegotiation: string;
}

interface Wire extends pg.Connection {
  connect(portOrPath: number | string, host?: string): void;
  requestSsl(): void;
  cancel(processId: number, secretKey: number): void;
}

/**
 * Asks the server to cancel what the client is running. It uses the protocol's own request, which
 * needs no free connection and which a pooler passes on. The server hangs up once it has acted, so
 * after this the request cannot hit a later statement.
 */
export async function cancelStatement(client: pg.Client): Promise<void> {
  const { host, port, ssl, sslNegotiation, processID, secretKey } = client as Cancellable;
  const config = { ssl, sslNegotiation };
  const wire = new pg.Connection(config) as Wire;
  wire.on('error', () => undefined);
  wire.once(ssl ? 'sslconnect' : 'connect', () => wire.cancel(processID, secretKey));
  if (ssl && sslNegotiation !== 'direct') wire.once('connect', () => wire.requestSsl());
  if (host.startsWith('/')) wire.connect(`${host}/.s.PGSQL.${port}`);
  else wire.connect(port, host);
  // Whether it worked shows in the statement's answer.
  await once(wire, 'end', { signal: AbortSignal.timeout(WAITS_MS) }).catch(() => undefined);
  wire.stream.destroy();
}
