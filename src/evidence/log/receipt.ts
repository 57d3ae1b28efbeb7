// Proofs as text. A receipt is a c2sp.org/tlog-proof.
import { ProofError, type Verifier } from './checkpoint.ts';
import { leafHash } from './merkle.ts';
import { isIncluded } from './proofs.ts';

const HEADER = 'c2sp.org/tlog-proof@v1';

export interface Receipt {
  readonly index: number;
  readonly proof: readonly Buffer[];
  readonly checkpoint: string;
}

export function writeHashes(hashes: readonly Buffer[]): string {
  return hashes.map((hash) => `${hash.toString('base64')}\n`).join('');
}

export function readHashes(text: string): Buffer[] {
  return (text.match(/.+/g) ?? []).map((line) => Buffer.from(line, 'base64'));
}

export function writeReceipt({ index, proof, checkpoint }: Receipt): string {
  return `${HEADER}\nindex ${index}\n${writeHashes(proof)}\n${checkpoint}`;
}

export function readReceipt(text: string): Receipt {
  const [, header, index, hashes = '', checkpoint = ''] =
    /^(.+)\n(?:extra .*\n)?index (\d+)\n((?:.+\n)*)\n([^]+)$/.exec(text) ?? [];
  if (header !== HEADER) throw new ProofError('That is not in the form of a receipt.');
  return { index: Number(index), proof: readHashes(hashes), checkpoint };
}

/** Throws unless the receipt shows that `leaf` is in the verifier's log. */
export function checkReceipt(verifier: Verifier, receipt: Receipt, leaf: string): void {
  const head = verifier.open(receipt.checkpoint, "The receipt's checkpoint");
  if (!isIncluded(leafHash(leaf), receipt.index, head, receipt.proof))
    throw new ProofError('The record is not the one that was sealed in that place.');
}
