// Opens the connections of a replica's pools, and closes those that lead to the wrong server. After a
// failover the address is the same, so only a new connection finds the new primary.
import pg from 'pg';
import type { Logger } from 'pino';
import { noteAbortCauses } from '../abort-cause.ts';
import { classify, DatabaseReadOnlyError } from '../sql.ts';
import { APPLICATION_NAME, readAddress, type Address } from './address.ts';
import { applySettings, factsOf, SERVER_ID } from './settings.ts';

/** A connection that takes no writes is replaced this often, in case the address leads elsewhere by now. */
const READ_ONLY_LASTS_MS = 1000;

export class Connector {
  readonly #address: Address;
  readonly #log: Logger;
  /** Every open connection. */
  readonly #usableUntil = new Map<pg.Client, number>();
  /** Startup parameters cost nothing later, but only the server itself is sure to take them. */
  #isKnownDirect = false;
  #server: string | undefined;
  #connectionsLost = 0;

  constructor(url: string, log: Logger) {
    this.#address = readAddress(url);
    this.#log = log;
  }

  /** A change of server counts too, since a pooler may hide it from its clients. */
  get connectionsLost(): number {
    return this.#connectionsLost;
  }

  /** A `patient` pool waits for an answer for as long as the server's host is there. */
  newPool(max: number, patient: boolean): pg.Pool {
    const { connectionString, timeouts, silentForMs } = this.#address;
    const startup = (): object => (this.#isKnownDirect ? timeouts : {});
    class Client extends pg.Client {
      readonly sentTimeouts: boolean;

      constructor(config?: pg.ClientConfig) {
        const parameters = startup();
        super({ ...config, ...parameters });
        this.sentTimeouts = parameters === timeouts;
        noteAbortCauses(this);
      }
    }
    const pool = new pg.Pool({
      Client,
      connectionString,
      application_name: APPLICATION_NAME,
      max,
      // A new connection must prepare every statement again, so idle ones are kept for the next burst.
      idleTimeoutMillis: 600_000,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
      pipeline: true,
      connectionTimeoutMillis: 5000,
      query_timeout: patient ? 0 : silentForMs,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool does await it
      onConnect: (client) => client instanceof Client && this.#adopt(client),
    });
    pool.on('error', (err) => this.#log.debug({ err }, 'An idle database connection was lost'));
    return pool;
  }

  async take(pool: pg.Pool): Promise<pg.PoolClient> {
    try {
      for (;;) {
        const client = await pool.connect();
        if (performance.now() < (this.#usableUntil.get(client) ?? 0)) return client;
        this.#discard(client);
      }
    } catch (error) {
      // A pooler may have been put in front, which refuses startup parameters.
      if (error instanceof pg.DatabaseError) this.#isKnownDirect = false;
      throw error;
    }
  }

  /** For a connection that is broken, or that leads to a server which takes no writes. */
  giveUp(client: pg.PoolClient, error: unknown, takenAt: number): void {
    this.#connectionsLost++;
    // The others would each be refused too, or be waited for just as long. Timers can fire a little early.
    const wasSilent = performance.now() - takenAt > this.#address.silentForMs * 0.95;
    if (wasSilent || error instanceof DatabaseReadOnlyError) this.renewAll();
    this.#discard(client);
  }

  /** No connection that is open now is taken again. Those in use finish their work. */
  renewAll(): void {
    for (const client of this.#usableUntil.keys()) this.#usableUntil.set(client, 0);
  }

  /** Begins a transaction that has our settings, and then those of `more`. */
  async begin(client: pg.Client, begin: string, more = ''): Promise<void> {
    const { isPooled, settings } = factsOf(client);
    if (!isPooled) {
      await client.query(begin + more).catch(classify);
      return;
    }
    const text = `${begin}${settings}${more}; SELECT ${SERVER_ID} AS server`;
    const answers = [await client.query<{ server: string }>(text).catch(classify)].flat();
    this.#noteServer(answers.at(-1)?.rows[0]?.server);
  }

  async #adopt(client: pg.Client & { readonly sentTimeouts: boolean }): Promise<void> {
    const facts = await applySettings(client, this.#address, client.sentTimeouts);
    this.#isKnownDirect = facts.isDirect && !facts.isPooled;
    // A connection in use reports its loss to its next query too, which is where it is handled.
    client.on('error', () => this.#connectionsLost++);
    client.once('end', () => this.#usableUntil.delete(client));
    // A standby may be promoted while we are connected to it, with no further sign.
    if (facts.isReadOnly) this.#connectionsLost++;
    else if (this.#noteServer(facts.server) && !facts.isPooled) {
      // They may never be answered, and what they would commit is not on the new primary.
      for (const other of this.#usableUntil.keys())
        if (factsOf(other).server !== facts.server) this.#cut(other);
    }
    const usableUntil = facts.isReadOnly ? performance.now() + READ_ONLY_LASTS_MS : Infinity;
    this.#usableUntil.set(client, usableUntil);
  }

  /** Returns whether it is another than before. */
  #noteServer(server: string | undefined): boolean {
    const hasChanged = this.#server !== undefined && server !== this.#server;
    this.#server = server;
    if (hasChanged) {
      this.#connectionsLost++;
      this.#log.warn('The database server has restarted, or another has taken its place');
    }
    return hasChanged;
  }

  /** With no goodbye, which a server that is gone would never answer. */
  #cut(client: pg.Client): void {
    this.#usableUntil.delete(client);
    client.connection.stream.destroy();
  }

  #discard(client: pg.PoolClient): void {
    client.release(true);
    this.#cut(client);
  }
}
