// The Merkle tree of RFC 6962: its hashes, and which subtrees make up a root or a proof.
import { hash } from 'node:crypto';

export const HASH_SIZE = 32;
const NODE = Buffer.of(1);

/** The leaves from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function leafHash(leaf: string): Buffer {
  return hash('sha256', `\0${leaf}`, 'buffer');
}

export function nodeHash(left: Buffer, right: Buffer): Buffer {
  return hash('sha256', Buffer.concat([NODE, left, right]), 'buffer');
}

/** The hash of a span, from those of its perfect subtrees. */
export function rootOf(subtrees: readonly Buffer[]): Buffer {
  return subtrees.length === 0
    ? hash('sha256', '', 'buffer')
    : subtrees.reduceRight((right, left) => nodeHash(left, right));
}

/** Not by shifting, which would stop at 32 bits. */
function largestPowerOfTwo(atMost: number): number {
  let power = 1;
  while (power * 2 <= atMost) power *= 2;
  return power;
}

/** The perfect subtrees that make up a span, largest first. */
export function subtreesOf({ start, end }: Span): Span[] {
  if (start === end) return [];
  const middle = start + largestPowerOfTwo(end - start);
  return [{ start, end: middle }, ...subtreesOf({ start: middle, end })];
}

/**
 * Descends from the root towards the leaf at `index` until `isReached`. Returns where that was, and
 * the siblings on the way, lowest first.
 */
function descend(
  index: number,
  size: number,
  isReached: (span: Span) => boolean,
): { reached: Span; siblings: Span[] } {
  const siblings: Span[] = [];
  let [start, end] = [0, size];
  while (!isReached({ start, end })) {
    const middle = start + largestPowerOfTwo(end - start - 1);
    siblings.unshift(index < middle ? { start: middle, end } : { start, end: middle });
    [start, end] = index < middle ? [start, middle] : [middle, end];
  }
  return { reached: { start, end }, siblings };
}

/** RFC 6962 2.1.1: the spans whose hashes show that a leaf is in a tree. Needs `index < size`. */
export function inclusionPath(index: number, size: number): Span[] {
  return descend(index, size, ({ start, end }) => end - start === 1).siblings;
}

/** RFC 6962 2.1.2: the spans whose hashes show that a tree only grew. Needs `0 < from <= to`. */
export function consistencyPath(from: number, to: number): Span[] {
  const { reached, siblings } = descend(from - 1, to, ({ end }) => end === from);
  return reached.start === 0 ? siblings : [reached, ...siblings];
}

/** All that must be kept of a tree to go on adding to it: the hashes of its perfect subtrees. */
export class Frontier {
  #size: number;
  readonly #subtrees: Buffer[];

  constructor(size = 0, subtrees: readonly Buffer[] = []) {
    this.#size = size;
    this.#subtrees = [...subtrees];
  }

  get size(): number {
    return this.#size;
  }

  get root(): Buffer {
    return rootOf(this.#subtrees);
  }

  /** Returns the hashes of the subtrees that end with this leaf: of 1 leaf, of 2, of 4, and so on. */
  append(leaf: Buffer): Buffer[] {
    const completed = [leaf];
    let hash = leaf;
    for (let size = this.#size++; size % 2 === 1; size = (size - 1) / 2) {
      hash = rootOf([...this.#subtrees.splice(-1), hash]);
      completed.push(hash);
    }
    this.#subtrees.push(hash);
    return completed;
  }
}
