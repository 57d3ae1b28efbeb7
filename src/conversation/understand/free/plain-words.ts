import { fold } from '../../../registry/wording/words.ts';

const CONTRACTIONS: readonly (readonly [RegExp, string])[] = [
  [/\b(?:can'?t|cannot)\b/g, 'can not'],
  [/\bwon'?t\b/g, 'will not'],
  [/\b(do|does|did|is|are|was|were|has|have|had|could|would|should|must)n'?t\b/g, '$1 not'],
  [/\bi'?m\b/g, 'i am'],
  [/\b(what|when|where|who|how|it|that|there)'?s\b/g, '$1 is'],
  [/'d\b/g, ' would'],
  [/'ll\b/g, ' will'],
  [/'ve\b/g, ' have'],
  [/'re\b/g, ' are'],
  [/'s\b/g, ''],
];

const WORD_OR_PAUSE = /\p{Sc}|\d+(?:[.,]\d+)+|[\p{L}\p{M}\p{N}]+|[.,;:!?¿¡]+/gu;

/** Stands for any punctuation that ends a clause. */
export const PAUSE = '.';

/** A sentence as folded words, currency signs and pauses, with contractions spelt out. */
export function plainWords(text: string): string[] {
  const spelt = CONTRACTIONS.reduce((sum, [short, long]) => sum.replace(short, long), fold(text));
  return (spelt.match(WORD_OR_PAUSE) ?? []).map((word) =>
    /^[.,;:!?¿¡]/.test(word) ? PAUSE : word,
  );
}

/** The same, without the pauses. */
export function wordsIn(text: string): string[] {
  return plainWords(text).filter((word) => word !== PAUSE);
}
