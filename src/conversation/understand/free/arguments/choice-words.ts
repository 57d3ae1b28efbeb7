// Finds the words for a choice that no word of a phrase leads up to: `could I get some aspirin`. They
// need only be likely, since the source judges them and the person sees what it found.
import { numberRole } from '../../../../registry/args/everyday/number-words.ts';
import { askWhich } from '../../../../registry/args/reading.ts';
import { PACKAGES } from '../../../../registry/args/types/list/vocabulary.ts';
import type { Command } from '../../../../registry/command.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import { setOf } from '../../../../registry/wording/words.ts';
import { isFunctionWord } from '../function-words.ts';
import type { Surroundings } from './surroundings.ts';
import { covers, type Candidate, type Words } from './words.ts';

/** No packages, since a list must not count `a bit of cheese` as one. */
const A_LITTLE = setOf('bit pouco poco');
const JOINING = setOf('of de da do dos das del');
const LISTING = setOf('and or e ou y o');

/** In `a box of aspirin` and `a bit of cheese`, the thing comes after these. */
export function isPack(word: string): boolean {
  return PACKAGES.has(word) || A_LITTLE.has(word);
}

/** The runs of words that name something, and that neither the command nor another argument accounts for. */
function runsIn(words: Words, around: Surroundings, taken: readonly Span[]): Span[] {
  const { all } = words;
  const isOpen = (at: number): boolean => {
    const word = all[at] ?? '';
    const isMeasure =
      (isPack(word) && JOINING.has(all[at + 1] ?? '')) ||
      (!/\d/.test(word) &&
        word.length > 1 &&
        numberRole(word, words.writer.language) !== undefined);
    return /[\p{L}\p{N}]/u.test(word) && !isFunctionWord(word) && !isMeasure && !covers(taken, at);
  };
  const runs: Span[] = [];
  for (let from = 0; from < all.length; from += 1) {
    if (!isOpen(from) || around.plain.has(all[from] ?? '') || /^\d+$/.test(all[from] ?? ''))
      continue;
    let to = from + 1;
    while (!words.breaksAt(to) && (isOpen(to) || (JOINING.has(all[to] ?? '') && isOpen(to + 1))))
      to += 1;
    runs.push({ from, to });
    from = to - 1;
  }
  return runs;
}

/** An example such as `I need aspirin` makes a product look like a verb, so one is dropped only for more. */
function withoutVerb(runs: readonly Span[], { all }: Words, around: Surroundings): readonly Span[] {
  const [first, ...others] = runs;
  if (!first || !around.isVerb(all[first.from])) return runs;
  const follows = all.slice(0, first.from).some((word) => /^(?:need|want|get|like)$/.test(word));
  if (first.to - first.from > 1)
    return follows ? runs : [{ ...first, from: first.from + 1 }, ...others];
  return others.length > 0 ? others : follows ? runs : [];
}

/** In `a box of aspirin 500` and `2 aspirin 500`, the last number may be part of the name. */
function mayBeInName({ args }: Command, one: Candidate, all: readonly Candidate[]): boolean {
  const isSecond = all.some(({ name, to }) => name === one.name && to <= one.from);
  return args[one.name]?.type === 'integer' && (isSecond || !('value' in one.reading));
}

/** For a command's one required choice that nothing else has found. */
export function choiceWords(
  command: Command,
  words: Words,
  around: Surroundings,
  taken: readonly Candidate[],
): Candidate[] {
  const [only, another] = Object.entries(command.args).filter(
    ([name, { type, fallback }]) =>
      type === 'choice' && fallback === undefined && !taken.some((one) => one.name === name),
  );
  if (!only || another) return [];
  const [name, spec] = only;
  const runs = withoutVerb(
    runsIn(
      words,
      around,
      taken.filter((one) => !mayBeInName(command, one, taken)),
    ),
    words,
    around,
  );
  const isNew = ({ from, to }: Span): boolean =>
    words.all.slice(from, to).some((word) => !around.known.has(word));
  // A thing that is asked for follows its count or its article, where `is it in stock` has neither.
  const span = runs.find(({ from }) => covers(taken, from - 1)) ?? runs.find(isNew) ?? runs[0];
  if (!span) return [];

  const listed = runs.filter(
    (run) => run === span || LISTING.has(words.all[Math.min(run.to, span.to)] ?? ''),
  );
  const readings = listed.map((run) => words.read(spec, run));
  const values = readings.flatMap((reading) => ('value' in reading ? [reading.value] : []));
  const [reading] = values.length > 1 ? [askWhich(values)] : readings;
  const whole = { from: listed[0]?.from ?? span.from, to: listed.at(-1)?.to ?? span.to };
  return reading ? [{ name, ...whole, reading }] : [];
}
