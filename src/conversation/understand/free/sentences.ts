import type { ArgSpec } from '../../../registry/args/spec.ts';
import type { Command } from '../../../registry/command.ts';
import type { Phrase } from '../../../registry/wording/phrase.ts';
import { languagesIn, type Language } from '../../../values/language.ts';

export interface Sentence {
  readonly text: string;
  readonly language: Language;
}

function sampleOf(arg: ArgSpec | undefined): string {
  if (arg?.type === 'list') return `1 ${sampleOf(arg.of)}`;
  if (arg?.type === 'enum') return arg.values[0] ?? '';
  if (arg?.type === 'id') return arg.prefix === undefined ? '' : `${arg.prefix} 1`;
  if (arg?.type === 'money') return '$1';
  return arg && ['integer', 'decimal', 'phone'].includes(arg.type) ? '1' : '';
}

/** All that a command says of itself: its phrases with a value in each slot, summary and examples. */
export function sentencesOf({ phrases, summary, examples, args }: Command): Sentence[] {
  const spelt = ({ parts }: Phrase): string =>
    parts.map((part) => ('word' in part ? part.word : sampleOf(args[part.slot]))).join(' ');
  return languagesIn(phrases, summary, examples).flatMap((language) =>
    [...(phrases[language] ?? []).map(spelt), summary[language] ?? [], examples[language] ?? []]
      .flat()
      .map((text) => ({ text, language })),
  );
}
