// The few words that people type, as a language file lists them.
import { COURTESIES, type Courtesy, type OwnCourtesy } from '../../registry/wording/courtesy.ts';
import { fold } from '../../registry/wording/words.ts';

export const WORD_KINDS = [
  ...COURTESIES,
  'cancel',
  'more',
  'doubt',
  'stop',
  'unsubscribe',
  'start',
  'agent',
  'bot',
] as const;
export type WordKind = (typeof WORD_KINDS)[number];

export class Vocabulary {
  readonly courtesy: OwnCourtesy;
  readonly #words: ReadonlyMap<WordKind, readonly string[]>;

  constructor(listed: (kind: WordKind) => readonly string[]) {
    this.#words = new Map(WORD_KINDS.map((kind) => [kind, listed(kind).map(fold)]));
    this.courtesy = new Map(
      COURTESIES.flatMap((kind) =>
        listed(kind).map((words): [string, Courtesy] => [fold(words), kind]),
      ),
    );
  }

  /** Whether the whole text is a word of this kind. */
  has(kind: WordKind, text: string): boolean {
    return this.#words.get(kind)?.includes(fold(text)) ?? false;
  }

  /** Whether the text has a word that may deny it, put it off, or change its amount. */
  castsDoubt(text: string): boolean {
    const spaced = ` ${fold(text).replace(/[^\p{L}\p{M}]+/gu, ' ')} `;
    return this.#words.get('doubt')?.some((words) => spaced.includes(` ${words} `)) ?? false;
  }
}
