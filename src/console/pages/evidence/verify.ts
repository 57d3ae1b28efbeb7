// Checks checkpoints and receipts in the browser. It shares no code with the service that made them.
import * as ed25519 from '@noble/ed25519';
import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, concatBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { canonicalize } from 'json-canonicalize';

// Not the browser's own crypto, which a page served over plain HTTP does not have.
ed25519.hashes.sha512 = sha512;

export interface Checkpoint {
  readonly size: number;
  readonly root: string;
  readonly signedBy: string;
}

function bytesOf(base64: string): Uint8Array {
  try {
    return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  } catch {
    return new Uint8Array();
  }
}

function partsOf(verifierKey: string): { name: string; id: string; key: Uint8Array } {
  const [, name = '', id = '', key = ''] =
    /^([^\s+]+)\+([0-9a-f]{8})\+(\S{44})$/.exec(verifierKey) ?? [];
  if (bytesOf(key).length !== 33)
    throw new Error('That is no verifier key. Give all of it: name+id+key.');
  return { name, id, key: bytesOf(key).subarray(1) };
}

function isSigned(text: string, signature: Uint8Array, key: Uint8Array): boolean {
  return (
    signature.length === 64 && ed25519.verify(signature, utf8ToBytes(text), key, { zip215: false })
  );
}

/** Follows the checkpoint's handovers from the trusted key, each signed by the key that it replaces. */
function newestKey(text: string, trusted: string): string {
  let newest = trusted;
  for (const [, from, to = '', signature = ''] of text.matchAll(/^handover (\S+) (\S+) (\S+)$/gm)) {
    if (from !== newest) continue;
    const handover = `onceward/handover/v1\n${from}\n${to}\n`;
    if (!isSigned(handover, bytesOf(signature), partsOf(from).key))
      throw new Error('The checkpoint names a new key that the one before did not vouch for.');
    newest = to;
  }
  return newest;
}

/** c2sp.org/signed-note. Throws unless this key signed it, or a later one that it vouches for. */
export function openCheckpoint(note: string, verifierKey: string): Checkpoint {
  const text = note.slice(0, note.lastIndexOf('\n\n') + 1);
  const signedBy = newestKey(text, verifierKey.trim());
  const { name, id, key } = partsOf(signedBy);
  const [origin, size = '', root = ''] = text.split('\n');
  const signature = note
    .slice(text.length)
    .split('\n')
    .map((line) =>
      line.startsWith(`— ${name} `) ? bytesOf(line.slice(name.length + 3)) : new Uint8Array(),
    )
    .find((bytes) => bytes.length === 68 && bytesToHex(bytes.subarray(0, 4)) === id);
  if (origin !== name || !signature) throw new Error('The checkpoint is not signed by this key.');
  if (!isSigned(text, signature.subarray(4), key))
    throw new Error('The checkpoint does not fit its signature.');
  return { size: Number(size), root, signedBy };
}

export function indexIn(receipt: string): number {
  return Number(/^index (\d+)$/m.exec(receipt)?.[1]);
}

/** c2sp.org/tlog-proof, by RFC 9162 2.1.3.2. Throws unless the record is in the signed log. */
export function checkInclusion(record: object, receipt: string, verifierKey: string): Checkpoint {
  const gap = receipt.indexOf('\n\n');
  const checkpoint = openCheckpoint(receipt.slice(gap + 2), verifierKey);
  const siblings = receipt.slice(0, gap).split('\n').slice(2).map(bytesOf);
  let hash = sha256(concatBytes(Uint8Array.of(0), utf8ToBytes(canonicalize(record))));
  let [index, last] = [indexIn(receipt), checkpoint.size - 1];
  const isInTree = index <= last;
  const toParent = (): void => void ([index, last] = [Math.floor(index / 2), Math.floor(last / 2)]);
  for (const sibling of siblings) {
    // The last node of a level, with nothing to its right, moves up as it is.
    while (index === last && index % 2 === 0 && index > 0) toParent();
    hash = sha256(
      concatBytes(Uint8Array.of(1), ...(index % 2 === 1 ? [sibling, hash] : [hash, sibling])),
    );
    toParent();
  }
  if (!isInTree || last !== 0 || bytesToHex(hash) !== bytesToHex(bytesOf(checkpoint.root)))
    throw new Error('This record is not the one that was sealed in its place.');
  return checkpoint;
}
