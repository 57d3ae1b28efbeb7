// Which command of one revision is which command of another.
import { digest } from '../../values/digest.ts';
import type { Command } from '../command.ts';
import type { Registry } from '../registry.ts';
import { phraseShape, type Phrase } from '../wording/phrase.ts';

export function without<T>(all: readonly T[], kept: readonly T[]): T[] {
  return all.filter((each) => !kept.includes(each));
}

export function phrasesOf({ phrases }: Command): Phrase[] {
  return Object.values(phrases).flat();
}

export function wordingOf({ parts }: Phrase): string {
  return parts.map((part) => ('word' in part ? part.word : '{}')).join(' ');
}

function wordingsOf(command: Command): string[] {
  return phrasesOf(command).map(wordingOf);
}

export type Pair = readonly [before: Command, after: Command];

function ownCommands({ commands }: Registry): Command[] {
  return [...commands.values()].filter(({ builtIn }) => !builtIn);
}

function* findPairs(before: Registry, after: Registry): Generator<void, Pair[]> {
  const [byShape, byWording] = [new Map<string, Command[]>(), new Map<string, Command[]>()];
  for (const command of ownCommands(before)) {
    yield;
    for (const phrase of phrasesOf(command)) {
      const words = wordingOf(phrase);
      byShape.set(phraseShape(phrase, command.args), [command]);
      if (!byWording.get(words)?.push(command)) byWording.set(words, [command]);
    }
  }
  const pairs: Pair[] = [];
  for (const command of ownCommands(after)) {
    yield;
    const itself = before.commands.get(command.id);
    // "cancel {order}" and "cancel {invoice}" have the same words, and are two commands.
    const owners = phrasesOf(command).flatMap((phrase) => {
      const alike = byWording.get(wordingOf(phrase)) ?? [];
      const likeliest = itself && alike.includes(itself) ? [itself] : alike;
      return byShape.get(phraseShape(phrase, command.args)) ?? likeliest;
    });
    for (const one of new Set([itself, ...owners])) if (one) pairs.push([one, command]);
  }
  return pairs;
}

const knownPairs = new WeakMap<Registry, WeakMap<Registry, readonly Pair[]>>();

export function* pairing(before: Registry, after: Registry): Generator<void, readonly Pair[]> {
  const pairs = knownPairs.get(before)?.get(after) ?? (yield* findPairs(before, after));
  knownPairs.set(before, (knownPairs.get(before) ?? new WeakMap()).set(after, pairs));
  return pairs;
}

/** Each command of `after`, with those of `before` whose id or phrases it now has. */
export function commandPairs(before: Registry, after: Registry): readonly Pair[] {
  for (const steps = pairing(before, after); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function destinationOf({ handler, http, outside }: Command): string {
  return digest([
    handler ?? null,
    outside?.provider ?? null,
    http?.method ?? null,
    http?.path ?? null,
  ]);
}

/**
 * Each command of `before`, with those that go on in its place in `after`: the one with its id, any
 * that took a phrase from it, or failing those a new one with its handler or its provider's address.
 */
function findSuccessions(before: Registry, after: Registry): Pair[] {
  const pairs = commandPairs(before, after).filter(([old, { id }]) => {
    const kept = after.commands.get(old.id);
    return !kept || id === old.id || without(wordingsOf(old), wordingsOf(kept)).length > 0;
  });
  const paired = new Set(pairs.flat());
  const [gone = [], added = []] = [before, after].map((registry) =>
    ownCommands(registry)
      .filter((command) => !paired.has(command))
      .map((command) => ({ command, destination: destinationOf(command) })),
  );
  const replaced = gone.flatMap((old) =>
    added
      .filter(({ destination }) => destination === old.destination)
      .map(({ command }): Pair => [old.command, command]),
  );
  return [...pairs, ...replaced];
}

const knownSuccessions = new WeakMap<Registry, WeakMap<Registry, readonly Pair[]>>();

/** The same, worked out once for two revisions. */
export function successions(before: Registry, after: Registry): readonly Pair[] {
  const known = knownSuccessions.get(before) ?? new WeakMap<Registry, readonly Pair[]>();
  const pairs = known.get(after) ?? findSuccessions(before, after);
  knownSuccessions.set(before, known.set(after, pairs));
  return pairs;
}

/** The successions of the command that has this id in `before`. */
export function successorsOf(id: string, before: Registry, after: Registry): Pair[] {
  return successions(before, after).filter(([old]) => old.id === id);
}
