// Reads a command's arguments from anywhere in a sentence. What is not beyond doubt gets a question.
import { isDeepStrictEqual } from 'node:util';
import { needsNumber, numberRole } from '../../../../registry/args/everyday/number-words.ts';
import { askWhich, UNREADABLE, valuesIn } from '../../../../registry/args/reading.ts';
import type { ArgProblem, ArgValue, Reading, Writer } from '../../../../registry/args/spec.ts';
import type { Command } from '../../../../registry/command.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import type { Language } from '../../../../values/language.ts';
import { isFunctionWord } from '../function-words.ts';
import { plainWords } from '../plain-words.ts';
import { choiceWords } from './choice-words.ts';
import { listValues } from './list-value.ts';
import { namedValues } from './named-values.ts';
import { surroundingsOf, type Surroundings } from './surroundings.ts';
import { typedValues } from './typed-values.ts';
import { covers, overlaps, wordsOf, type Candidate, type Words } from './words.ts';

/** Words that were meant for an argument, and could not be taken as they are. */
export interface Doubt {
  readonly name: string;
  readonly typed: string;
  readonly problem: ArgProblem;
}

export interface Found {
  /** Only what was typed and read well: no defaults. */
  readonly args: Readonly<Record<string, ArgValue>>;
  readonly doubts: readonly Doubt[];
}

/** In `pick up 2` the word belongs to the verb. In `up to 2` and `put the price up 2` it does not. */
function isParticle({ all }: Words, at: number): boolean {
  if (all[at] !== 'up' || all[at + 1] === 'to') return false;
  const verb = all.findIndex((word) => !plainWords(word).every(isFunctionWord));
  return verb === at - 1;
}

/** Words that no argument took, and that are a number or change one of `own`. */
function strayNumbers(words: Words, own: readonly Span[], taken: readonly Span[]): Span[] {
  return words.all.flatMap((word, at) => {
    const role =
      covers(taken, at) || isParticle(words, at)
        ? undefined
        : numberRole(word, words.writer.language);
    // With no number at all, `a couple of lattes` must not get the default of one.
    const isBeside =
      own.length === 0 ? !needsNumber(word) : covers(own, at - 1) || covers(own, at + 1);
    // `2x50` and `25²` are no numbers to our types, but they were meant as one.
    const isFigure =
      !covers(taken, at) && /\p{N}/u.test(word) && !/^\d+(?:st|nd|rd|th)$/.test(word);
    return isFigure || (role && (role !== 'modifier' || isBeside))
      ? [{ from: at, to: at + 1 }]
      : [];
  });
}

/** One reading where all candidates agree, and otherwise a choice among them. */
function agreed(candidates: readonly Candidate[]): Reading {
  const [first, ...others] = candidates.map(({ reading }) => reading);
  if (first && others.every((other) => isDeepStrictEqual(other, first))) return first;
  const values = candidates.flatMap(({ reading }) => valuesIn(reading));
  return askWhich(
    values.filter((value, at) => values.findIndex((one) => isDeepStrictEqual(one, value)) === at),
  );
}

/** `typed` are those that may hold numbers. What a list has taken is no other argument's. */
function candidatesIn(
  command: Command,
  words: Words,
  around: Surroundings,
): Record<'typed' | 'all', Candidate[]> {
  const typed = typedValues(command, words, around);
  const others = [...typed, ...namedValues(command, { words, around, taken: typed })];
  const lists = listValues(command, { words, around, others });
  const withLists = (candidates: Candidate[]): Candidate[] => [
    ...lists,
    ...candidates.filter((one) => !lists.some((list) => overlaps(list, one))),
  ];
  const placed = withLists(others);
  const things = choiceWords(command, words, around, placed);
  const all = [...placed.filter((one) => !things.some((thing) => overlaps(one, thing))), ...things];
  return { typed: [...withLists(typed), ...things], all };
}

export function findArguments(
  command: Command,
  text: string,
  writer: Writer,
  languages: readonly Language[],
): Found {
  const words = wordsOf(text, writer);
  const around = surroundingsOf(command, languages);
  const { typed, all } = candidatesIn(command, words, around);

  const args: Record<string, ArgValue> = {};
  const doubts: Doubt[] = [];
  for (const [name, { type }] of Object.entries(command.args)) {
    const own = all.filter((candidate) => candidate.name === name);
    const isNumeric = type === 'money' || type === 'integer' || type === 'decimal';
    // A number inside a name is no less a second number: `to ana, half of it`.
    const strays = isNumeric ? strayNumbers(words, own, typed) : [];
    const spans = [...own, ...strays];
    if (spans.length === 0) continue;
    // The same number twice may be two payments, or their sum.
    const isRepeated = isNumeric && own.length > 1 && 'value' in agreed(own);
    const reading = strays.length > 0 || isRepeated ? UNREADABLE : agreed(own);
    const from = Math.min(...spans.map((span) => span.from));
    const to = Math.max(...spans.map((span) => span.to));
    if ('value' in reading) args[name] = reading.value;
    else doubts.push({ name, typed: words.typed({ from, to }), problem: reading });
  }
  return { args, doubts };
}
