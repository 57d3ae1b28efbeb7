// The sentences that free wording is learnt from: `examples` and `not_commands`.
import { languagesIn, type Language, type Translated } from '../../values/language.ts';
import type { Declaration } from '../format/command.ts';
import type { ParsedFile } from '../parse.ts';
import { below, type Report } from '../problem.ts';
import { translate } from './arg.ts';

type Written = Declaration['examples'];
type Sentences = Translated<readonly string[]>;

/** In all files and languages together. It bounds the time and the memory that training takes. */
const MOST_SENTENCES = 30_000;

export function compileSentences(written: Written, language: Language, report: Report): Sentences {
  if (written === undefined) return {};
  const sentences = translate<string[]>(written, language);
  for (const [each, list] of Object.entries(sentences))
    list.forEach((sentence, index) => {
      const slot = /\{[A-Za-z_]\w*\}/.exec(sentence)?.[0];
      if (slot)
        report(
          Array.isArray(written) ? [index] : [each, index],
          `${slot} is a placeholder; write a value in its place, as a person would`,
        );
    });
  return sentences;
}

export function mergeNotCommands(files: readonly ParsedFile[], language: Language): Sentences {
  const all = files.map(({ content, report }) =>
    compileSentences(content.not_commands, language, below(report, 'not_commands')),
  );
  return Object.fromEntries(
    languagesIn(...all).map((each) => [each, all.flatMap((sentences) => sentences[each] ?? [])]),
  );
}

export function hasTooManySentences(files: readonly ParsedFile[]): boolean {
  let count = 0;
  for (const { content, report } of files) {
    for (const written of [content.not_commands, ...content.commands.map((one) => one.examples)])
      count += Object.values(written ?? []).flat().length;
    if (count > MOST_SENTENCES) {
      report(
        [],
        `a registry holds at most ${MOST_SENTENCES} examples and not_commands; remove some`,
      );
      return true;
    }
  }
  return false;
}
