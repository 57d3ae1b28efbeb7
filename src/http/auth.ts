import type { Request } from 'express';
import { callerIdOf, callerOfToken, liveToken, looksIssued } from '../access/api-tokens.ts';
import { callerOf, callerWith, type Caller } from '../access/caller.ts';
import { looksLike, sessionWithSecret, type Session } from '../access/sessions.ts';
import { DEFAULT_TENANT } from '../access/tenants.ts';
import { holderOf } from '../engine/command/rights/sessions.ts';
import { liveRegistry, transact, type Engine } from '../engine/command/work.ts';
import { isSameSecret } from '../keys/keyring.ts';
import { counted, type Tally } from '../protocol/chat/tally.ts';
import { ADMIN, BUILT_IN_ROLES } from '../registry/built-ins.ts';
import { MINUTE, SECOND } from '../values/time.ts';
import { Problem } from './problem.ts';

export interface Principal {
  readonly tenantId: string;
  readonly caller: Caller;
  /** Tells apart the tokens of one name, and the sessions of one person. */
  readonly tokenId: string;
  /** Runs the service, and so may do what no tenant's admin may. */
  readonly isOperator: boolean;
  /** Set for a person who signed in from chat, or who is about to with a link. */
  readonly session?: Session & { readonly name: string | null };
}

export const OPERATOR_NAME = 'operator';

const OPERATOR: Principal = {
  tenantId: DEFAULT_TENANT,
  caller: callerWith(callerIdOf(OPERATOR_NAME), [ADMIN], {
    roles: BUILT_IN_ROLES,
    defaultRole: undefined,
  }),
  tokenId: OPERATOR_NAME,
  isOperator: true,
};

const MOST_FAILURES = 20;
const MOST_ADDRESSES = 10_000;

export function unauthorized(): Problem {
  const detail = 'Send a valid token as Authorization: Bearer <token>.';
  return new Problem(401, 'unauthorized', detail, { headers: { 'www-authenticate': 'Bearer' } });
}

/** Says whose bearer token a request carries, and slows down an address that keeps guessing. */
export class BearerAuth {
  readonly #engine: Engine;
  readonly #operatorToken: string;
  readonly #failures = new Map<string, Tally>();
  readonly #operatorAddresses = new Set<string>();

  constructor(engine: Engine, operatorToken: string) {
    this.#engine = engine;
    this.#operatorToken = operatorToken;
  }

  async authenticate(request: Request, takesLink: boolean): Promise<Principal> {
    const [, secret = ''] = /^Bearer +(\S+)$/i.exec(request.get('authorization') ?? '') ?? [];
    const address = request.ip ?? '';
    const now = this.#engine.clock.now();
    const failures = counted(this.#failures.get(address), now);
    const isLimited = failures.count > MOST_FAILURES;

    // Behind a proxy all callers share an address, so the limit must not block valid tokens.
    // Issued tokens cannot be guessed. The operator's may be, so a limited address that never used
    // it cannot try it.
    const mayBeOperator = !isLimited || this.#operatorAddresses.has(address);
    if (mayBeOperator && isSameSecret(secret, this.#operatorToken)) {
      if (this.#operatorAddresses.size < MOST_ADDRESSES) this.#operatorAddresses.add(address);
      return OPERATOR;
    }
    const isPersons = looksLike('session', secret) || (takesLink && looksLike('link', secret));
    const principal = isPersons
      ? await this.#personOf(secret)
      : looksIssued(secret) && (await this.#principalOf(secret));
    if (principal) return principal;

    this.#noteFailure(address, now);
    if (!isLimited) throw unauthorized();
    const wait = Math.ceil((Date.parse(failures.since) + MINUTE - now.getTime()) / SECOND);
    const detail = `An address may send ${MOST_FAILURES} bad tokens a minute.`;
    throw new Problem(429, 'too_many_failures', detail, {
      headers: { 'retry-after': String(wait) },
    });
  }

  #noteFailure(address: string, now: Date): void {
    this.#failures.set(address, counted(this.#failures.get(address), now));
    const [oldest = ''] = this.#failures.keys();
    if (this.#failures.size > MOST_ADDRESSES) this.#failures.delete(oldest);
  }

  /** With their roles as they stand now. */
  async #personOf(secret: string): Promise<Principal | undefined> {
    const { db, keyring, clock } = this.#engine;
    const found = await sessionWithSecret(db, keyring, secret, clock.now());
    if (!found) return undefined;
    return transact(this.#engine, found.tenant_id, async (work) => {
      const person = await holderOf(work, found);
      if (!person) return undefined;
      const caller = { ...callerOf(person, work.registry), isSignedIn: true };
      const session = { ...found, name: person.name ?? person.phone };
      return { tenantId: found.tenant_id, caller, tokenId: found.id, isOperator: false, session };
    });
  }

  async #principalOf(secret: string): Promise<Principal | undefined> {
    const { db, keyring } = this.#engine;
    const token = await liveToken(db, keyring, secret);
    if (!token) return undefined;
    const caller = callerOfToken(token, await liveRegistry(this.#engine, token.tenant_id));
    return { tenantId: token.tenant_id, caller, tokenId: token.id, isOperator: false };
  }
}
