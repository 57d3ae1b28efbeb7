import { hash, timingSafeEqual } from 'node:crypto';
import {
  firstState,
  fromStored,
  KeysError,
  type KeyState,
  type StoredKeys,
} from './key-history.ts';
import { hmacOf, Secret } from './secret.ts';

type Fields<Row> = readonly (keyof Row & string)[];

const KEY_ID = /^[0-9a-f]{8}(?=\.)/;

/** Compares in constant time, whatever the lengths. */
export function isSameSecret(a: string, b: string): boolean {
  return timingSafeEqual(hash('sha256', a, 'buffer'), hash('sha256', b, 'buffer'));
}

/**
 * Every key that Onceward uses. The database says which of the operator's secrets is written with.
 * A column that holds a MAC or a sealed value must be listed in `app/rotation/columns.ts`.
 */
export class Keyring {
  /** `ONCEWARD_SECRET`, which the database uses already or is to be rotated to. */
  readonly newest: Secret;
  readonly #held: readonly Secret[];
  /** Ids of keys that were met and are not ours, with whether the database has been asked since. */
  readonly #strangers = new Map<string, boolean>();
  #state: KeyState;

  constructor(secret: string, previous?: string) {
    this.newest = new Secret(secret);
    this.#held = previous === undefined ? [this.newest] : [this.newest, new Secret(previous)];
    this.#state = firstState(this.newest);
  }

  get holdsTwo(): boolean {
    return this.#held.length > 1;
  }

  /** Whether `ONCEWARD_PREVIOUS_SECRET` is one that the database has never had, as when the two are swapped. */
  get isPreviousUnknown(): boolean {
    const previous = this.#held[1];
    return previous !== undefined && !this.ids.includes(previous.id);
  }

  /** As the database had it when it was last asked. */
  get state(): KeyState {
    return this.#state;
  }

  /** Of the secret that is written with. */
  get id(): string {
    return this.#state.current.id;
  }

  /** Of every secret that the database has had, oldest first. */
  get ids(): string[] {
    return this.#state.history.generations.map(({ id }) => id);
  }

  /** Takes on what the database says. Throws a `KeysError` if that needs a secret that is not held. */
  async follow(read: () => Promise<StoredKeys>): Promise<void> {
    // Taken before the read, so that a slow read is not mistaken for a step back.
    const [known, met] = [this.#state.epoch, [...this.#strangers.keys()]];
    const stored = await read();
    if (stored.key_epoch < known)
      throw new KeysError(
        'The database went back to before a rotation of the secret. If it was restored or failed over, restart with the old secret as ONCEWARD_PREVIOUS_SECRET, and run: onceward secret rotate',
      );
    if (stored.key_epoch > this.#state.epoch || this.#state.epoch === 0)
      this.#state = fromStored(stored, this.#held);
    for (const id of met) this.#strangers.set(id, true);
  }

  /**
   * The same for ever, whatever the secret becomes. So an earlier secret gives it too, and it must
   * prove nothing: it is for ids, and for digests that are only compared.
   */
  derive(purpose: 'id' | 'digest', value: unknown): Buffer {
    return hmacOf(Buffer.from(this.#state.history.lasting[purpose], 'hex'), value);
  }

  /** With the current secret's key, or an earlier one's. That one may have leaked. */
  sign(purpose: 'token' | 'code' | 'log', value: unknown, keyId: string = this.id): Buffer {
    const generation = this.#state.history.generations.find(({ id }) => id === keyId);
    if (!generation) throw new KeysError(`The key ${keyId} is not one of this database's.`);
    return hmacOf(Buffer.from(generation[purpose], 'hex'), value);
  }

  /** The MAC of a row: of the named fields, and of the table that it stands in. */
  mac<Row>(table: string, row: Row, fields: Fields<Row>): string {
    return this.#state.current.mac(table, row, fields);
  }

  /** Never compare with `mac`: during a rotation a row may have its MAC from either secret. */
  fits<Row>(mac: string, table: string, row: Row, fields: Fields<Row>): boolean {
    return mac === this.#secretOf(mac)?.mac(table, row, fields);
  }

  /** The same for an audit, whose snapshot has shown that the keyring is up to date. */
  fitsKnownKey<Row>(mac: string, table: string, row: Row, fields: Fields<Row>): boolean {
    return mac === this.#accepted(mac)?.mac(table, row, fields);
  }

  /** AES-256-GCM. The result opens only under the same `owner`, so it cannot be moved to another. */
  seal(text: string, owner: string): string {
    return this.#state.current.seal(text, owner);
  }

  /** Throws if it was altered. A `KeysError` does not say that it was, and calls for another try. */
  open(sealed: string, owner: string): string {
    return (this.#secretOf(sealed) ?? this.#state.current).open(sealed, owner);
  }

  #accepted(stored: string): Secret | undefined {
    const { current, previous } = this.#state;
    if (stored.startsWith(current.id)) return current;
    if (previous && stored.startsWith(previous.id)) return previous;
    // Another replica may have heard of a rotation first.
    const isNext = stored.startsWith(this.newest.id) && !this.ids.includes(this.newest.id);
    return isNext ? this.newest : undefined;
  }

  /** An unknown key means tampering only once the database has said that it was not rotated to it. */
  #secretOf(stored: string): Secret | undefined {
    const secret = this.#accepted(stored);
    if (secret) return secret;
    const id = KEY_ID.exec(stored)?.[0];
    if (id === undefined || this.ids.includes(id) || this.#strangers.get(id)) return undefined;
    this.#strangers.set(id, false);
    throw new KeysError(
      `A row was written with the key ${id}, which this replica lacks. If the secret was rotated, set ONCEWARD_SECRET to the new one and restart.`,
    );
  }
}

/** A row as it stands, for an audit to judge. */
export interface Stored<Row> {
  readonly row: Row;
  readonly fitsMac: boolean;
}

/** A stored row does not match its MAC, or was set back. Whatever met it stops, and an alert is raised. */
export class TamperedError extends Error {
  readonly commandId: string;

  constructor(table: string, commandId: string) {
    super(`The row of ${commandId} in ${table} is not as it was last written`);
    this.commandId = commandId;
  }
}
