// What is said of a list that could not be taken as it was typed.
import { showArg, showQuantity } from '../../../registry/args/show.ts';
import type { ArgProblem, ArgSpec, ArgValue, ListSpec } from '../../../registry/args/spec.ts';
import { collapse } from '../../../registry/wording/words.ts';
import { plainLine } from '../../../whatsapp/plain-text.ts';
import { shorten } from '../../../whatsapp/reply.ts';
import type { Reader } from '../../languages/reader.ts';
import { lines, say } from '../text.ts';

type InLine = Extract<ArgProblem, { problem: 'in_line' }>;
type Explain = (spec: ArgSpec, typed: string, problem: ArgProblem) => string;

/** A list is too long for a button, so each reading is spelt out under the number that its button has. */
export function listReadings(reader: Reader, spec: ListSpec, all: readonly ArgValue[]): string {
  const { basket } = reader.words;
  const shown = all.map((value) => plainLine(showArg(spec, value, reader.locale)));
  if (shown.length === 1) return lines(say(basket.suggestion, { list: shown[0] }), basket.orAgain);
  const numbered = shown.map((list, at) => `*${readingTitle(reader, at, all.length)}:* ${list}`);
  return lines(basket.which, ...numbered, basket.orAgain);
}

export function readingTitle({ words: { basket } }: Reader, at: number, of: number): string {
  return of === 1 ? basket.yes : say(basket.option, { number: at + 1 });
}

export function lineProblem(
  reader: Reader,
  spec: ListSpec,
  { typed, part, cause }: InLine,
  explain: Explain,
): string {
  const { basket, problem } = reader.words;
  const values = { typed: shorten(collapse(typed), 60) };
  if (cause.problem === 'unclear') return say(problem.in_line, values);
  if (part === 'item') return explain(spec.of, typed, cause);
  if (cause.problem === 'too_large')
    return say(basket.tooMuch, {
      ...values,
      limit: showQuantity(spec, cause.max, reader.locale),
    });
  if (cause.problem === 'too_small')
    return say(problem.too_small, {
      ...values,
      limit: showQuantity(spec, cause.min, reader.locale),
    });
  const isOpen = cause.problem === 'unreadable' || cause.problem === 'ambiguous';
  if (!isOpen) return explain(spec.quantity, typed, cause);
  const { quantity } = spec;
  const sample = quantity.type === 'decimal' && quantity.decimals > 0 ? '1.5' : 2;
  return say(basket.howMany, { ...values, example: showArg(quantity, sample, reader.locale) });
}
