// No rewording may make yes look like no.
import { distance } from 'fastest-levenshtein';
import { fold } from '../../../registry/wording/words.ts';
import { CORE_LANGUAGES, type Language } from '../../../values/language.ts';
import { listOf, valueOf, type Entries } from './entries.ts';
import { fields } from './fields.ts';

/** Each key of one side must differ from each of the other. */
const OPPOSITES = [
  [
    ['texts.button.confirm', 'texts.button.approve', 'built_ins.yes.phrases', 'formats.yes'],
    [
      'texts.button.discard',
      'texts.button.deny',
      'built_ins.no.phrases',
      'formats.no',
      'words.cancel',
    ],
  ],
  [['built_ins.approve.phrases'], ['built_ins.deny.phrases']],
  [
    ['arguments.outcome.labels.done', 'on_record.done'],
    ['arguments.outcome.labels.failed', 'on_record.failed'],
  ],
  [
    ['texts.state.executed'],
    ['texts.state.failed', 'texts.state.rejected', 'texts.state.outcome_unknown'],
  ],
] as const;

/** Without case, accents, punctuation or emoji, unless it has nothing else. */
function outline(text: string): string {
  return fold(text).replace(/\{\w+\}|[^\p{L}\p{M}\p{N}]/gu, '') || fold(text);
}

function lookAlike(one: string, other: string): boolean {
  const [a, b] = [outline(one), outline(other)];
  return distance(a, b) <= (Math.min(a.length, b.length) >= 5 ? 1 : 0);
}

function textsIn(value: unknown): string[] {
  return [value ?? []].flat() as string[];
}

/** What the key says now, and what it said before: `Discard` must never come to confirm. */
function everSaid(layers: readonly Entries[], key: string, language: Language): string[] {
  const core = CORE_LANGUAGES.flatMap((each) => textsIn(fields().get(key)?.core?.[each]));
  return [...textsIn(valueOf(layers, key, language)), ...listOf(layers, key), ...core];
}

/** Removes from the last layer whatever looks like its opposite. */
export function dropLookAlikes(layers: readonly Entries[], language: Language): void {
  const last = layers.at(-1);
  const sides = OPPOSITES.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]);
  const clashes = sides.flatMap(([keys, opposites]) =>
    keys.flatMap((key) => {
      const own = textsIn(last?.get(key)?.value);
      const opposite = opposites.find((other) =>
        everSaid(layers, other, language).some((text) => own.some((each) => lookAlike(each, text))),
      );
      return opposite === undefined ? [] : [{ key, opposite }];
    }),
  );
  for (const { key, opposite } of clashes) {
    last?.get(key)?.warn(`is not used: it looks like ${opposite}, which means the opposite`);
    last?.delete(key);
  }
}
