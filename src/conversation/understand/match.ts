import { isDeepStrictEqual } from 'node:util';
import {
  hasClock,
  type ArgProblem,
  type ArgSpec,
  type ArgValue,
  type Writer,
} from '../../registry/args/spec.ts';
import { isMisfit, takesAnyWord, type Step } from '../../registry/matching/alignment.ts';
import {
  argsOf,
  countsChoiceOf,
  hasMorePlainWords,
  explainsBetter,
  fittingAttempts,
  isClean,
  isWhole,
  misfitAttempts,
  misfitsOf,
  type Attempt,
  type FilledSlot,
} from '../../registry/matching/attempt.ts';
import { splitMessage, type Message } from '../../registry/matching/message.ts';
import { misplacesTime } from '../../registry/matching/optional-time.ts';
import { phraseDistance } from '../../registry/matching/phrase-distance.ts';
import { isDoubtful, withoutSwallowing } from '../../registry/matching/swallowed.ts';
import type { Phrase } from '../../registry/wording/phrase.ts';
import { extend } from '../../values/extend.ts';

export interface Matchable {
  readonly args: Readonly<Record<string, ArgSpec>>;
  readonly phrases: readonly Phrase[];
}

type Args = Record<string, ArgValue>;

/** `args` holds only what was typed and read well: no defaults. */
export type Match<C> =
  /** `isDoubtful`: it may mean something else, so it must be shown before it runs. */
  | { kind: 'matched'; command: C; args: Args; isDoubtful?: true }
  | {
      kind: 'bad_argument';
      command: C;
      args: Args;
      name: string;
      typed: string;
      problem: ArgProblem;
    }
  | { kind: 'incomplete'; command: C; args: Args }
  | { kind: 'leftover'; command: C; args: Args; leftover: string }
  | { kind: 'ambiguous'; readings: readonly { command: C; args: Args }[] }
  | { kind: 'unknown'; near: readonly C[] };

/** `text` is tidied. `prefer` chooses among failures only; it never changes what a match means. */
export type Matcher<C> = (text: string, writer: Writer, prefer?: Prefer<C>) => Match<C>;
type Prefer<C> = (command: C) => boolean;

interface Entry<C> {
  readonly command: C;
  readonly steps: readonly Step[];
}
type Candidate<C> = Entry<C> & Attempt;

const MAX_NEAR = 3;

export function createMatcher<C extends Matchable>(commands: readonly C[]): Matcher<C> {
  const entries = entriesOf(commands);
  const byFirstWord = new Map<string, Entry<C>[]>();
  for (const entry of entries) {
    const word = entry.steps.find((step) => typeof step === 'string') ?? '';
    if (!byFirstWord.get(word)?.push(entry)) byFirstWord.set(word, [entry]);
  }

  return (text, writer, prefer = () => true) => {
    const message = splitMessage(text, writer);
    // A phrase that opens with a slot may have its first word anywhere.
    const tried = [...new Set(message.words)].flatMap((word, index) =>
      (byFirstWord.get(word) ?? []).filter(({ steps }) => index === 0 || steps[0] !== word),
    );
    const decided = decide(tried, message, prefer);
    if (decided) return decided;
    // A message may be matched in several cuts, and only one is answered.
    let nearest: C[] | undefined;
    return {
      kind: 'unknown',
      get near() {
        return (nearest ??= near(entries, message, prefer));
      },
    };
  };
}

/** Equal specs become one object, so that a span is read once for all the commands that share it. */
function entriesOf<C extends Matchable>(commands: readonly C[]): Entry<C>[] {
  const shared = new Map<string, ArgSpec>();
  const sharedOf = (spec: ArgSpec): ArgSpec => {
    const key = JSON.stringify(spec);
    if (!shared.has(key)) shared.set(key, spec);
    return shared.get(key) ?? spec;
  };
  return commands.flatMap((command) => {
    const specs = new Map(Object.entries(command.args).map(([name, arg]) => [name, sharedOf(arg)]));
    return command.phrases.map(({ source, parts }) => {
      const steps = parts.map((part): Step => {
        if ('word' in part) return part.word;
        const spec = specs.get(part.slot);
        if (!spec)
          throw new Error(`"${source}" has {${part.slot}}; declare it in the command's args`);
        return { name: part.slot, spec };
      });
      return { command, steps };
    });
  });
}

function decide<C>(tried: Entry<C>[], message: Message, prefer: Prefer<C>): Match<C> | undefined {
  const attempt = (entries: Entry<C>[], how: typeof fittingAttempts): Candidate<C>[] =>
    entries
      .flatMap((entry) => how(entry.steps, message).map((each) => extend(entry, each)))
      .filter((candidate) => !mistakesPlainWord(candidate, tried, message));

  const fitting = unswallowed(attempt(tried, fittingAttempts), message);
  const whole = fitting.filter(isWhole);
  const standing = whole.filter(
    (candidate) =>
      !whole.some(
        (other) =>
          hasMorePlainWords(other, candidate) ||
          (other.command === candidate.command && countsChoiceOf(other, candidate)),
      ),
  );
  const clean = standing.filter(isClean);
  const [winner] = clean;
  if (!winner) {
    const failed = [...fitting, ...attempt(tried, misfitAttempts)].filter(
      (candidate) =>
        !(isWhole(candidate) && isClean(candidate)) && !mistakesAmount(candidate, tried, message),
    );
    return bestFailure(failed, message, prefer);
  }

  // A reading that is doubtful, or knows more of the words, is asked about rather than passed over.
  const wordier = tried.filter(({ steps }) => countPlain(steps) > winner.plain.length);
  const unfinished = [
    ...fitting.filter(({ isShort }) => isShort),
    ...attempt(wordier, misfitAttempts).filter((each) =>
      misfitsOf(each).every(isMalformedNumber(message)),
    ),
  ];
  const rivals = [
    ...standing.filter((candidate) => !isClean(candidate)),
    ...unfinished.filter((rival) => clean.every((candidate) => explainsBetter(rival, candidate))),
  ];
  return bestFailure(rivals, message, prefer) ?? matchOf(clean, message);
}

function unswallowed<C>(candidates: Candidate<C>[], message: Message): Candidate<C>[] {
  if (message.isLiteral) return candidates;
  const hasTime = candidates.some(({ slots }) => slots.some(({ spec }) => hasClock(spec)));
  return candidates.flatMap((candidate) => {
    const siblings = hasTime
      ? candidates.filter(({ command }) => command === candidate.command)
      : [];
    if (hasTime && misplacesTime(candidate, siblings, message)) return [];
    const others = candidates.filter(({ steps }) => steps === candidate.steps);
    return withoutSwallowing(candidate, others, message) ?? [];
  });
}

function matchOf<C>(clean: readonly Candidate<C>[], message: Message): Match<C> {
  const readings: { command: C; args: Args }[] = [];
  for (const candidate of clean) {
    const { command } = candidate;
    const args = argsOf(candidate);
    const isKnown = readings.some((r) => r.command === command && isDeepStrictEqual(r.args, args));
    if (!isKnown) readings.push({ command, args });
  }
  const [only] = readings;
  if (!only || readings.length > 1) return { kind: 'ambiguous', readings };
  const hasDoubt = !message.isLiteral && clean.some((candidate) => isDoubtful(candidate, message));
  return { kind: 'matched', ...only, ...(hasDoubt && { isDoubtful: true }) };
}

function countPlain(steps: readonly Step[]): number {
  return steps.filter((step) => typeof step === 'string').length;
}

/** `pay to acme` lacks its amount; it does not name a supplier called TO. */
function mistakesPlainWord<C>(
  candidate: Candidate<C>,
  tried: Entry<C>[],
  message: Message,
): boolean {
  const { command, steps, slots } = candidate;
  const wordier = tried.filter(
    (entry) => entry.command === command && countPlain(entry.steps) > countPlain(steps),
  );
  return slots.some(({ spec, span }) => {
    const word = message.words[span.from] ?? '';
    if (!takesAnyWord(spec) || span.to - span.from > 1 || steps.includes(word)) return false;
    return wordier.some((entry) => entry.steps.includes(word));
  });
}

/** `pay 25.50 acme` must not go on to ask how much to pay a supplier called 25.50. */
function mistakesAmount<C>(candidate: Candidate<C>, tried: Entry<C>[], message: Message): boolean {
  const { command, slots } = candidate;
  if (slots.some(({ spec, reading }) => spec.type === 'money' && !isMisfit(reading))) return false;
  const siblings = tried.filter((entry) => entry.command === command);
  return slots.some(
    ({ spec, index, span }) =>
      takesAnyWord(spec) &&
      siblings.some(({ steps: { [index]: step } }) => {
        if (typeof step !== 'object' || step.spec.type !== 'money') return false;
        if (/^\d/.test(message.words[span.from] ?? '')) return true;
        return !isMisfit(message.read(step.spec, { from: span.from, to: span.from + 1 }));
      }),
  );
}

/** One word with a digit where an amount belongs, such as `1k`: surely meant as the amount. */
function isMalformedNumber(message: Message): (slot: FilledSlot) => boolean {
  return ({ spec, span }) =>
    spec.type === 'money' && span.to - span.from === 1 && /\d/.test(message.words[span.from] ?? '');
}

/** Compared in order; higher is likelier to be what the person meant. */
function rankOf<C>(candidate: Candidate<C>, message: Message, prefer: Prefer<C>): number[] {
  const { command, plain, slots, isShort, extraWords } = candidate;
  const isBotched = isMalformedNumber(message);
  const misfits = misfitsOf(candidate).filter((slot) => !isBotched(slot)).length;
  return [
    Number(prefer(command)),
    plain.length,
    -misfits - Math.sign(extraWords),
    slots.length - misfits,
    -slots.filter(({ spec, reading }) => takesAnyWord(spec) && !isMisfit(reading)).length,
    -misfitsOf(candidate).length - Math.sign(extraWords),
    -extraWords,
    Number(!isShort),
  ];
}

function bestFailure<C>(
  failed: readonly Candidate<C>[],
  message: Message,
  prefer: Prefer<C>,
): Match<C> | undefined {
  const ranked = failed
    .map((candidate) => ({ candidate, merits: rankOf(candidate, message, prefer) }))
    .sort((a, b) => compare(b.merits, a.merits));
  const [best] = ranked;
  if (!best) return undefined;

  // The conversation goes on from these arguments, so one that the best readings dispute is left out.
  const { command } = best.candidate;
  const equals = ranked
    .filter((each) => each.candidate.command === command && compare(each.merits, best.merits) === 0)
    .map(({ candidate }) => argsOf(candidate));
  const agreed = Object.entries(argsOf(best.candidate)).filter(([name, value]) =>
    equals.every((args) => isDeepStrictEqual(args[name], value)),
  );
  return failureOf(best.candidate, Object.fromEntries(agreed), message);
}

function compare(a: readonly number[], b: readonly number[]): number {
  return a.map((merit, index) => merit - (b[index] ?? 0)).find((lead) => lead !== 0) ?? 0;
}

function failureOf<C>(candidate: Candidate<C>, args: Args, message: Message): Match<C> {
  const { command, slots, extraWords } = candidate;
  // Before any bad argument: once that was mended, the extra words would be forgotten.
  if (extraWords > 0) {
    const to = message.words.length;
    return {
      kind: 'leftover',
      command,
      args,
      leftover: message.typed({ from: to - extraWords, to }),
    };
  }
  for (const { name, span, reading } of slots) {
    if ('value' in reading) continue;
    return {
      kind: 'bad_argument',
      command,
      args,
      name,
      typed: message.typed(span),
      problem: reading,
    };
  }
  return { kind: 'incomplete', command, args };
}

function near<C>(entries: readonly Entry<C>[], { words }: Message, prefer: Prefer<C>): C[] {
  const ranked = entries
    .flatMap(({ command, steps }) => {
      const far = phraseDistance(steps, words);
      return far !== undefined && prefer(command) ? [{ command, far }] : [];
    })
    .sort((a, b) => a.far - b.far);
  return [...new Set(ranked.map(({ command }) => command))].slice(0, MAX_NEAR);
}
