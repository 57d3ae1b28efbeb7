import type { ArgSpec } from '../args/spec.ts';
import { spellingsOf } from '../args/types/enum.ts';
import { collapse, fold, trimPunctuation } from './words.ts';

export type Part = { word: string } | { slot: string };

/** One way to type a command. Its plain words are folded. */
export type Phrase = { readonly source: string; readonly parts: readonly Part[] };

export function parsePhrase(source: string): Phrase | { problem: string } {
  const parts: Part[] = [];
  const slots = new Set<string>();
  // A message loses this punctuation before it is matched, so a phrase must lose it too.
  for (const written of trimPunctuation(collapse(source)).split(' ')) {
    const slot = /^\{([A-Za-z_]\w*)\}$/.exec(written)?.[1];
    const word = fold(written);
    if (slot !== undefined) {
      if (slots.has(slot)) return { problem: `{${slot}} appears twice; use each argument once` };
      slots.add(slot);
      parts.push({ slot });
    } else if (/[{}]/.test(word)) {
      return {
        problem: `"${written}" is not a slot; write an argument's name in one pair of braces, as a word of its own: "pay {amount}"`,
      };
    } else if (/^(?:note|nota|obs):/.test(word)) {
      return { problem: `"${written}" would start the message's note; leave out the colon` };
    } else if (word !== '') {
      parts.push({ word });
    }
  }
  if (parts.length === slots.size) {
    return { problem: 'a phrase needs at least one plain word; add one, as in "pay {amount}"' };
  }
  return { source, parts };
}

/** Equal for two phrases that take the same messages, whatever their slots are called. */
export function phraseShape(phrase: Phrase, args: Readonly<Record<string, ArgSpec>>): string {
  return JSON.stringify(
    phrase.parts.map((part) => ('word' in part ? part.word : slotShape(args[part.slot]))),
  );
}

/** Bounds and currencies tell no slots apart: a bare `25` is an amount in any of them. */
export function slotShape(spec: ArgSpec | undefined): unknown[] {
  if (spec?.type === 'list') return [spec.type, ...slotShape(spec.of)];
  if (spec?.type === 'id') return [spec.type, spec.prefix ?? ''];
  if (spec?.type === 'enum') return [spec.type, ...[...spellingsOf(spec).keys()].sort()];
  if (spec?.type === 'boolean') return [spec.type, ...spec.aliases.map(([words]) => words).sort()];
  return [spec?.type];
}
