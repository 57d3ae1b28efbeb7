// Whether one command or person is what was asked for. The index only proposes, and this decides.
import { RANKS, type Key, type Part, type Reading } from './query.ts';
import { hasDigit, runsOf, wordsOf, wordTerm } from './terms.ts';

/** A value by which something can be found. */
export interface Field {
  /** An argument's name, a field of the result, or one of ours such as `note`. */
  readonly name: string;
  readonly value: string;
  readonly terms: readonly string[];
  /** It is a value of the command's sender. */
  readonly isSenders?: boolean;
}

export type Reason = { readonly field: string; readonly value: string };

export interface Match {
  readonly reasons: readonly Reason[];
  /** The typed words that it does not match. */
  readonly ignored: readonly string[];
  readonly rank: number;
}

interface Found {
  readonly field: Field;
  readonly rank: number;
  /** Only the word's number was found. */
  readonly isByNumber?: true;
}

function fits({ term, isPrefix }: Key, { terms }: Field): boolean {
  return isPrefix ? terms.some((each) => each.startsWith(term)) : terms.includes(term);
}

function find({ keys, number }: Part, fields: readonly Field[]): Found | undefined {
  const rankOf = (field: Field, rank: number): number => (field.isSenders ? RANKS.sender : rank);
  const [best] = fields
    .flatMap((field) =>
      keys
        .filter((key) => fits(key, field))
        .map(({ rank }) => ({ field, rank: rankOf(field, rank) })),
    )
    .sort((a, b) => b.rank - a.rank);
  if (best || !number) return best;
  const field = fields.find(
    ({ terms, value }) => terms.includes(number) && wordsOf(value).map(wordTerm).includes(number),
  );
  return field && { field, rank: rankOf(field, RANKS.partial), isByNumber: true };
}

/** The words of some names and sentences, for `about`. */
export function wordsAbout(texts: readonly string[]): Set<string> {
  return new Set(texts.flatMap((text) => wordsOf(text).flatMap(runsOf)));
}

function matchOne(
  parts: Reading,
  fields: readonly Field[],
  about: ReadonlySet<string>,
): Match | undefined {
  const found = parts.map((part) => find(part, fields));
  const hits = found.filter((each) => each !== undefined);
  if (hits.length === 0) return undefined;
  const named = wordsAbout(hits.flatMap(({ field }) => [field.name, field.value]));
  const ignored = parts.flatMap(({ word }, index) => {
    if (!found[index])
      return hasDigit(word) || ![about, named].some((set) => set.has(wordTerm(word))) ? word : [];
    const [letters = ''] = runsOf(word);
    const isUnexplained =
      found[index].isByNumber && ![...named].some((each) => each.startsWith(letters));
    return isUnexplained ? letters : [];
  });
  // Beside a number, a word may be what the searcher calls it, as "invoice" is. A number must match.
  const isExcused = parts.some(({ word }) => hasDigit(word)) && !ignored.some(hasDigit);
  if (ignored.length > 0 && !isExcused) return undefined;
  return {
    reasons: [...new Set(hits.map(({ field }) => field))].map(({ name, value }) => ({
      field: name,
      value,
    })),
    ignored,
    rank: Math.max(...hits.map(({ rank }) => rank)),
  };
}

export function byFit(a: Match, b: Match): number {
  return a.ignored.length - b.ignored.length || b.rank - a.rank;
}

/** `about` has words that say what kind of thing it is, such as "order". Alone, they find nothing. */
export function matchOf(
  readings: readonly Reading[],
  fields: readonly Field[],
  about: ReadonlySet<string> = new Set(),
): Match | undefined {
  return readings.flatMap((parts) => matchOne(parts, fields, about) ?? []).sort(byFit)[0];
}
