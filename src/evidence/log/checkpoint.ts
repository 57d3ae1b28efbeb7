// Checkpoints and their keys, as c2sp.org/tlog-checkpoint and c2sp.org/signed-note write them.
import {
  createHash,
  createPrivateKey,
  createPublicKey,
  sign,
  verify,
  type KeyObject,
} from 'node:crypto';
import type { Keyring } from '../../keys/keyring.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { HASH_SIZE } from './merkle.ts';
import type { TreeHead } from './proofs.ts';

/** The byte that marks a key as Ed25519. */
const ED25519 = Buffer.of(1);
/** What stands before an Ed25519 seed in PKCS #8, the only form in which Node takes one. */
const PKCS8 = Buffer.from('302e020100300506032b657004220420', 'hex');

/** Evidence or a key that fails verification. The message says why, in an auditor's terms. */
export class ProofError extends ExplainedError {}

function keyIdOf(name: string, typedKey: Buffer): Buffer {
  return createHash('sha256').update(`${name}\n`).update(typedKey).digest().subarray(0, 4);
}

/** A checkpoint whose signature has been checked. */
export interface Checkpoint extends TreeHead {
  /** The verifier keys that the log has had, oldest first. The last has signed this checkpoint. */
  readonly keys: readonly string[];
}

/**
 * What a key signs to vouch for the next. Each later checkpoint carries the signature in an extension
 * line, so that it verifies under any earlier key with nothing else at hand.
 */
const handoverText = (from: string, to: string): string => `onceward/handover/v1\n${from}\n${to}\n`;
const HANDOVER = /^handover (\S+) (\S+) (\S+)$/gm;

/** The log's origin is its key's name too. */
class PrivateKey {
  readonly name: string;
  readonly id: Buffer;
  readonly verifierKey: string;
  readonly #key: KeyObject;

  constructor(keyring: Keyring, secretId: string, tenantId: string) {
    const pkcs8 = Buffer.concat([PKCS8, keyring.sign('log', tenantId, secretId)]);
    this.#key = createPrivateKey({ key: pkcs8, format: 'der', type: 'pkcs8' });
    const { x = '' } = createPublicKey(this.#key).export({ format: 'jwk' });
    const typedKey = Buffer.concat([ED25519, Buffer.from(x, 'base64url')]);
    this.name = `onceward/${secretId}/${tenantId}`;
    this.id = keyIdOf(this.name, typedKey);
    this.verifierKey = `${this.name}+${this.id.toString('hex')}+${typedKey.toString('base64')}`;
  }

  sign(text: string): Buffer {
    return sign(null, Buffer.from(text), this.#key);
  }
}

class PublicKey {
  readonly name: string;
  readonly id: Buffer;
  readonly #key: KeyObject;

  constructor(verifierKey: string) {
    const [, name = '', id = '', key = ''] =
      /^([^\s+]+)\+([0-9a-f]{8})\+([A-Za-z0-9+/]{44})$/.exec(verifierKey) ?? [];
    const typedKey = Buffer.from(key, 'base64');
    this.name = name;
    this.id = keyIdOf(name, typedKey);
    if (typedKey[0] !== ED25519[0] || this.id.toString('hex') !== id)
      throw new ProofError('That is no verifier key. Give all of it: name+id+key, on one line.');
    const x = typedKey.subarray(1).toString('base64url');
    this.#key = createPublicKey({ key: { kty: 'OKP', crv: 'Ed25519', x }, format: 'jwk' });
  }

  hasSigned(text: string, signature: Buffer): boolean {
    return verify(null, Buffer.from(text), this.#key, signature);
  }
}

/** Signs one tenant's checkpoints. */
export class Signer {
  readonly verifierKey: string;
  readonly #key: PrivateKey;
  readonly #handovers: string;

  constructor(keyring: Keyring, tenantId: string) {
    const [first = keyring.id, ...later] = keyring.ids;
    this.#key = new PrivateKey(keyring, first, tenantId);
    this.#handovers = '';
    for (const id of later) {
      const next = new PrivateKey(keyring, id, tenantId);
      const [from, to] = [this.#key.verifierKey, next.verifierKey];
      const signature = this.#key.sign(handoverText(from, to)).toString('base64');
      this.#handovers += `handover ${from} ${to} ${signature}\n`;
      this.#key = next;
    }
    this.verifierKey = this.#key.verifierKey;
  }

  checkpoint({ size, root }: TreeHead): string {
    const { name, id } = this.#key;
    const text = `${name}\n${size}\n${root.toString('base64')}\n${this.#handovers}`;
    const signature = Buffer.concat([id, this.#key.sign(text)]);
    return `${text}\n— ${name} ${signature.toString('base64')}\n`;
  }
}

/** The keys that a checkpoint's handovers lead through. None, if the log has had only one. */
function keysIn(text: string, what: string): string[] {
  const keys: string[] = [];
  for (const [, from = '', to = '', signature = ''] of text.matchAll(HANDOVER)) {
    if (keys.length === 0) keys.push(from);
    const isVouchedFor =
      from === keys.at(-1) &&
      new PublicKey(from).hasSigned(handoverText(from, to), Buffer.from(signature, 'base64'));
    if (!isVouchedFor)
      throw new ProofError(`${what} names a new key that the one before did not vouch for.`);
    keys.push(to);
  }
  return keys;
}

/** Opens the checkpoints of the log whose verifier key it is given, and of that key's successors. */
export class Verifier {
  readonly verifierKey: string;
  readonly #key: PublicKey;

  constructor(verifierKey: string) {
    this.verifierKey = verifierKey.trim();
    this.#key = new PublicKey(this.verifierKey);
  }

  /** Signatures of other keys, such as a witness's, are ignored. */
  open(note: string, what = 'The checkpoint'): Checkpoint {
    const whole = note.trimEnd();
    const text = whole.slice(0, whole.lastIndexOf('\n\n') + 1);
    const [origin, size = '', root = ''] = text.split('\n');
    const head = { size: Number(size), root: Buffer.from(root, 'base64') };
    if (!/^(0|[1-9]\d{0,14})$/.test(size) || head.root.length !== HASH_SIZE)
      throw new ProofError(`${what} is not in the form of a checkpoint.`);

    const keys = keysIn(text, what);
    const successor = keys.includes(this.verifierKey) ? keys.at(-1) : undefined;
    const key = successor ? new PublicKey(successor) : this.#key;
    const signatures = whole
      .slice(text.length + 1)
      .split('\n')
      .filter((line) => line.startsWith(`— ${key.name} `))
      .map((line) => Buffer.from(line.slice(key.name.length + 3), 'base64'))
      .filter((bytes) => bytes.subarray(0, 4).equals(key.id));
    if (origin !== key.name)
      throw new ProofError(
        `${what} is not signed by this key. It is another log's, or needs the key from before a rotation of the secret.`,
      );
    if (signatures.length === 0) throw new ProofError(`${what} is not signed by this key.`);
    if (!signatures.every((bytes) => key.hasSigned(text, bytes.subarray(4))))
      throw new ProofError(`${what} does not fit its signature: it was altered.`);
    return { ...head, keys: successor ? keys : [this.verifierKey] };
  }
}

/** Opens a checkpoint from before `later`, under whichever key the log had then. */
export function openEarlier(note: string, later: Checkpoint): Checkpoint {
  const earlier = new Verifier(later.keys[0] ?? '').open(note, 'The earlier checkpoint');
  if (!earlier.keys.every((key, index) => key === later.keys[index]))
    throw new ProofError(
      'The earlier checkpoint has a key that the later one does not know of. Either the two are swapped, or the later one was made with a key that had been replaced.',
    );
  return earlier;
}
