// Which Meta app signed a webhook: the service's, or one that a tenant has to itself.
import type { Sql } from '../store/sql.ts';
import { after, SECOND, type Clock } from '../values/time.ts';
import { isSignedByMeta } from '../whatsapp/signature.ts';
import type { Connections } from './connections.ts';
import { sealedTenants, type SealedTenant } from './tenants.ts';

type SecretsByNumber = ReadonlyMap<string, readonly string[]>;

/** How soon every replica knows a tenant's new secret. */
const KEPT_FOR = SECOND;
/** Anyone can send a body, so trying every tenant's secret on it must stay cheap. */
const MOST_BYTES_HASHED = 16 * 2 ** 20;

/** Only a hint at whose secret to try: a body is not parsed before its signature has passed. */
function firstNumberIn(body: Buffer): string {
  return /"phone_number_id"\s*:\s*"?(\d{1,32})/.exec(body.toString('latin1'))?.[1] ?? '';
}

export class AppSecrets {
  readonly #sql: Sql;
  readonly #clock: Clock;
  readonly #connections: Connections;
  #kept: { readonly secrets: Promise<SecretsByNumber>; readonly until: Date } | undefined;
  /** By each sealed connection, so that only those that have changed are opened again. */
  #opened = new Map<string | null, readonly string[]>();

  constructor(sql: Sql, clock: Clock, connections: Connections) {
    this.#sql = sql;
    this.#clock = clock;
    this.#connections = connections;
  }

  /** The secret that signed this body. It speaks only for the tenants that have it. */
  async thatSigned(body: Buffer, signature: string | undefined): Promise<string | undefined> {
    const fits = (secret: string): boolean => isSignedByMeta(body, signature, secret);
    const shared = this.#connections.appSecretsOf(this.#connections.ofDefault).find(fits);
    if (shared !== undefined || !signature) return shared;

    const byNumber = await this.#ofTenants();
    const named = byNumber.get(firstNumberIn(body))?.find(fits);
    if (named !== undefined) return named;
    // News of a template or an account names no number, and is short.
    const all = [...new Set([...byNumber.values()].flat())];
    return all.length * body.length <= MOST_BYTES_HASHED ? all.find(fits) : undefined;
  }

  #ofTenants(): Promise<SecretsByNumber> {
    const now = this.#clock.now();
    if (this.#kept && this.#kept.until > now) return this.#kept.secrets;
    const secrets = this.#load();
    this.#kept = { secrets, until: after(now, KEPT_FOR) };
    secrets.catch(() => (this.#kept = undefined));
    return secrets;
  }

  async #load(): Promise<SecretsByNumber> {
    const opened = new Map<string | null, readonly string[]>();
    const byNumber = new Map<string, readonly string[]>();
    for (const tenant of await sealedTenants(this.#sql)) {
      const { phone_number_id: number, sealed_connections: sealed } = tenant;
      const secrets = this.#opened.get(sealed) ?? this.#open(tenant);
      opened.set(sealed, secrets);
      byNumber.set(number ?? '', secrets);
    }
    this.#opened = opened;
    return byNumber;
  }

  #open(tenant: SealedTenant): readonly string[] {
    try {
      return this.#connections.appSecretsOf(this.#connections.of(tenant));
    } catch {
      // One tenant's damaged row must not turn away the webhooks of the others.
      return [];
    }
  }
}
