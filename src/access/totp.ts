import { Secret, TOTP } from 'otpauth';
import type { Keyring } from '../keys/keyring.ts';
import { sealedColumn, type ProtectedColumn } from '../keys/protected-column.ts';
import type { Sql } from '../store/sql.ts';
import { after, MINUTE } from '../values/time.ts';

const STEP_MS = 30_000;
const MOST_GUESSES = 5;
const LOCKOUT_MS = 15 * MINUTE;

export type Guess = 'right' | 'wrong' | 'used' | 'locked';

interface Authenticator {
  readonly actor_id: string;
  readonly sealed_secret: string;
  readonly last_step: number;
  readonly wrong_guesses: number;
  readonly locked_until: Date | null;
}

const ownerOf = (tenantId: string, actorId: string): string => `totp/${tenantId}/${actorId}`;

export const SEALED_AUTHENTICATORS: ProtectedColumn = sealedColumn<
  Authenticator & { readonly tenant_id: string }
>('authenticators', ['tenant_id', 'actor_id'], 'sealed_secret', (row) =>
  ownerOf(row.tenant_id, row.actor_id),
);

/** The authenticator apps of one tenant's people. */
export class Authenticators {
  readonly #sql: Sql;
  readonly #keyring: Keyring;
  readonly #tenantId: string;

  constructor(sql: Sql, keyring: Keyring, tenantId: string) {
    this.#sql = sql;
    this.#keyring = keyring;
    this.#tenantId = tenantId;
  }

  /** Gives the actor a new secret in place of any other, as an `otpauth://` address. */
  async enrol(actorId: string, label: string): Promise<string> {
    const totp = new TOTP({ issuer: 'Onceward', label, secret: new Secret({ size: 20 }) });
    await this.#sql.query(
      `INSERT INTO onceward.authenticators (tenant_id, actor_id, sealed_secret) VALUES ($1, $2, $3)
       ON CONFLICT (tenant_id, actor_id) DO UPDATE
       SET sealed_secret = $3, last_step = 0, wrong_guesses = 0, locked_until = NULL`,
      [
        this.#tenantId,
        actorId,
        this.#keyring.seal(totp.secret.base32, ownerOf(this.#tenantId, actorId)),
      ],
    );
    return totp.toString();
  }

  async isEnrolled(actorIds: readonly string[]): Promise<boolean> {
    return (await this.#lock(actorIds)) !== undefined;
  }

  /** Spends a right code. Guesses are counted by person, so a new command brings no new ones. */
  async guess(actorIds: readonly string[], code: string, now: Date): Promise<Guess> {
    const row = await this.#lock(actorIds);
    if (!row || (row.locked_until && row.locked_until > now)) return 'locked';

    const secret = Secret.fromBase32(
      this.#keyring.open(row.sealed_secret, ownerOf(this.#tenantId, row.actor_id)),
    );
    const drift = TOTP.validate({ token: code, secret, timestamp: now.getTime(), window: 1 });
    if (drift !== null) {
      const step = Math.floor(now.getTime() / STEP_MS) + drift;
      if (step <= row.last_step) return 'used';
      await this.#save({ ...row, last_step: step, wrong_guesses: 0 });
      return 'right';
    }
    if (row.wrong_guesses + 1 < MOST_GUESSES) {
      await this.#save({ ...row, wrong_guesses: row.wrong_guesses + 1 });
      return 'wrong';
    }
    await this.#save({ ...row, wrong_guesses: 0, locked_until: after(now, LOCKOUT_MS) });
    return 'locked';
  }

  async #lock(actorIds: readonly string[]): Promise<Authenticator | undefined> {
    const [row] = await this.#sql.query<Authenticator>(
      `SELECT actor_id, sealed_secret, last_step, wrong_guesses, locked_until
       FROM onceward.authenticators WHERE tenant_id = $1 AND actor_id = ANY($2)
       ORDER BY array_position($2, actor_id) LIMIT 1 FOR UPDATE`,
      [this.#tenantId, actorIds],
    );
    return row;
  }

  async #save(row: Authenticator): Promise<void> {
    await this.#sql.query(
      `UPDATE onceward.authenticators SET last_step = $3, wrong_guesses = $4, locked_until = $5
       WHERE tenant_id = $1 AND actor_id = $2`,
      [this.#tenantId, row.actor_id, row.last_step, row.wrong_guesses, row.locked_until],
    );
  }
}

export async function removeAuthenticators(
  sql: Sql,
  tenantId: string,
  actorIds: readonly string[],
): Promise<void> {
  const text = 'DELETE FROM onceward.authenticators WHERE tenant_id = $1 AND actor_id = ANY($2)';
  await sql.query(text, [tenantId, actorIds]);
}
