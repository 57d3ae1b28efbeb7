// Finds a boolean in a sentence. A `yes` or `no` counts only just after the argument's name.
import { askWhich } from '../../../../registry/args/reading.ts';
import type { BooleanSpec } from '../../../../registry/args/spec.ts';
import { yesOrNo } from '../../../../registry/args/types/boolean.ts';
import type { Arg } from '../../../../registry/command.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import { fold } from '../../../../registry/wording/words.ts';
import { isFunctionWord } from '../function-words.ts';
import type { Surroundings } from './surroundings.ts';
import { overlaps, type Candidate, type Words } from './words.ts';

const DENIAL = /^(?:no|not|non|never|without|\w+n'?t|nao|nem|nunca|nada|sem|sin|ni|if|se|unless)$/;
const EITHER = askWhich([true, false]);

function spansOf({ all }: Words, folded: string): Span[] {
  const wanted = folded.split(' ');
  return all.flatMap((_, from) =>
    wanted.every((word, next) => all[from + next] === word)
      ? [{ from, to: from + wanted.length }]
      : [],
  );
}

/** Whether a word outside the span, in the same clause, may turn it around. */
function isDenied(words: Words, span: Span): boolean {
  let [from, to] = [span.from, span.to];
  while (!words.breaksAt(from)) from -= 1;
  while (!words.breaksAt(to)) to += 1;
  const others = [...words.all.slice(from, span.from), ...words.all.slice(span.to, to)];
  return others.some((word) => DENIAL.test(word));
}

export function booleansIn(
  words: Words,
  { places }: Surroundings,
  name: string,
  arg: Arg & BooleanSpec,
): Candidate[] {
  const leads = places.flatMap((place) => (place.name === name ? (place.lead ?? []) : []));
  const names = [name.replaceAll('_', ' '), ...Object.values(arg.label ?? {}).map(fold), ...leads];
  const mentions = [...new Set(names)]
    .filter((each) => !isFunctionWord(each))
    .flatMap((each) => spansOf(words, each))
    .map(({ from, to }): Candidate => {
      // In `urgente no sábado` and `urgent, no rush`, the word belongs to what follows.
      const value = words.breaksAt(to + 1) ? yesOrNo(words.all[to] ?? '') : undefined;
      return value === undefined
        ? { name, from, to, reading: EITHER }
        : { name, from, to: to + 1, reading: { value } };
    });
  const aliased = arg.aliases.flatMap(([alias, value]) =>
    spansOf(words, alias).map((span): Candidate => ({
      name,
      ...span,
      reading: isDenied(words, span) ? EITHER : { value },
    })),
  );
  // The longest wins, as `not urgent` does over `urgent`, and an alias wins over a mere mention.
  return [...aliased, ...mentions]
    .toSorted((a, b) => b.to - b.from - (a.to - a.from))
    .reduce<Candidate[]>(
      (kept, one) => (kept.some((other) => overlaps(one, other)) ? kept : [...kept, one]),
      [],
    );
}
