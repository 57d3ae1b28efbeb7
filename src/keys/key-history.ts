// What a database says of its secret, and the steps by which a rotation changes that.
import type { Secret } from './secret.ts';

/** The keys' columns in the table `installation`. */
export interface StoredKeys {
  /** Counts the starts and the ends of rotations, so it is odd during one. */
  readonly key_epoch: number;
  readonly secret_check: string;
  readonly sealed_keys: string | null;
}

/** What one secret has given to people: buttons, codes and the log's public key. In hex. */
export type Generation = Readonly<Record<'id' | 'token' | 'code' | 'log', string>>;

/** What outlives a secret. None of it opens a sealed value, and no MAC is checked with it. */
export interface History {
  /** The first secret's, for ever: what was derived from them cannot be derived again. In hex. */
  readonly lasting: Readonly<Record<'id' | 'digest', string>>;
  /** Oldest first. The last is that of the current secret. */
  readonly generations: readonly Generation[];
}

export interface KeyState {
  readonly epoch: number;
  /** All is written with this. */
  readonly current: Secret;
  /** Set while rows are being moved from it. */
  readonly previous: Secret | undefined;
  readonly history: History;
}

/** The secrets at hand do not fit the database, or it is not yet known whether they do. */
export class KeysError extends Error {}

function generationOf(secret: Secret): Generation {
  const hex = (purpose: 'token' | 'code' | 'log'): string => secret.key(purpose).toString('hex');
  return { id: secret.id, token: hex('token'), code: hex('code'), log: hex('log') };
}

export function firstState(secret: Secret): KeyState {
  const lasting = {
    id: secret.key('id').toString('hex'),
    digest: secret.key('row').toString('hex'),
  };
  const history = { lasting, generations: [generationOf(secret)] };
  return { epoch: 0, current: secret, previous: undefined, history };
}

export function started({ epoch, current, history }: KeyState, next: Secret): KeyState {
  const generations = [...history.generations, generationOf(next)];
  return {
    epoch: epoch + 1,
    current: next,
    previous: current,
    history: { ...history, generations },
  };
}

export function finished(state: KeyState): KeyState {
  return { ...state, epoch: state.epoch + 1, previous: undefined };
}

/** A build that knows no rotation would derive other ids from a later secret, so it must not match. */
function checkOf(secret: Secret, epoch: number): string {
  return epoch === 0 ? secret.check : `rotated:${secret.id}`;
}

const ownerOf = (epoch: number): string => `keys/${epoch}`;

export function toStored({ epoch, current, history }: KeyState): StoredKeys {
  return {
    key_epoch: epoch,
    secret_check: checkOf(current, epoch),
    sealed_keys: epoch === 0 ? null : current.seal(JSON.stringify(history), ownerOf(epoch)),
  };
}

function historyIn({ key_epoch, sealed_keys }: StoredKeys, current: Secret): History {
  try {
    return JSON.parse(current.open(sealed_keys ?? '', ownerOf(key_epoch))) as History;
  } catch {
    throw new KeysError(
      'The keys in the table onceward.installation were altered. Put its row back from a backup that was made since the secret was last rotated.',
    );
  }
}

/** Throws unless `held` has every secret that the database needs. */
export function fromStored(stored: StoredKeys, held: readonly Secret[]): KeyState {
  const epoch = stored.key_epoch;
  const current = held.find((secret) => checkOf(secret, epoch) === stored.secret_check);
  if (!current)
    throw new KeysError(
      epoch === 0
        ? 'ONCEWARD_SECRET is not the one that this database was made with. Set it to the original secret. To change the secret, give the original as ONCEWARD_PREVIOUS_SECRET.'
        : "ONCEWARD_SECRET is not the one that this database's secret was last rotated to. Set it to that one, and restart.",
    );
  if (epoch === 0) return firstState(current);

  const history = historyIn(stored, current);
  if (epoch % 2 === 0) return { epoch, current, previous: undefined, history };
  const previous = held.find(({ id }) => id === history.generations.at(-2)?.id);
  if (!previous)
    throw new KeysError(
      'A rotation of the secret has not finished, and some rows still need the old one. Give that as ONCEWARD_PREVIOUS_SECRET, and run: onceward secret rotate',
    );
  return { epoch, current, previous, history };
}
