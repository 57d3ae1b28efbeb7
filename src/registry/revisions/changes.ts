// What an edit of the registry does to keys and to safeguards.
import { slices } from '../../scheduling/slices.ts';
import { digest } from '../../values/digest.ts';
import { timeOf } from '../args/everyday/clock-time.ts';
import { hasClock, type ArgSpec, type Hours } from '../args/spec.ts';
import { sourceOf } from '../args/types/choice.ts';
import { spellingsOf } from '../args/types/enum.ts';
import { countOf } from '../args/types/list/quantity.ts';
import { isWithin } from '../args/types/time.ts';
import type { Notice } from '../checks/notices.ts';
import type { Arg, Command, StepUp } from '../command.ts';
import { mapValues } from '../compile/arg.ts';
import { weakensStepUp } from '../compile/step-up.ts';
import type { Registry } from '../registry.ts';
import { phraseShape, type Phrase } from '../wording/phrase.ts';

export interface Warning {
  readonly code:
    | 'keys_change'
    | 'pause_follows'
    | 'order_not_kept'
    | 'confirmation_weakened'
    | 'scopes_weakened'
    | 'shield_weakened'
    | 'window_shortened'
    | Notice['code'];
  /** The id of a command, or the name of a role. */
  readonly about: string;
  readonly message: string;
}

const STRENGTH = { none: 0, simple: 1, strict: 2 };

function without<T>(all: readonly T[], kept: readonly T[]): T[] {
  return all.filter((each) => !kept.includes(each));
}

/** What decides an argument's canonical form. Bounds and wording do not. */
function formOf(arg: ArgSpec & Partial<Pick<Arg, 'fallback'>>): object {
  if (arg.type === 'list') {
    const quantity = { ...formOf(arg.quantity), isMixed: countOf(arg.quantity) !== undefined };
    return { of: formOf(arg.of), quantity, fallback: arg.fallback ?? null };
  }
  const unit = arg.type === 'money' ? arg.currency : arg.type === 'id' ? arg.prefix : undefined;
  const measure = arg.type === 'decimal' ? arg.unit : undefined;
  return {
    type: arg.type,
    unit: unit ?? measure ?? sourceOf(arg) ?? null,
    fallback: arg.fallback ?? null,
  };
}

/** An enum has lost a value, or one of its words now stands for another. */
function movesValue(before: ArgSpec, after: ArgSpec | undefined): boolean {
  if (before.type === 'list' && after?.type === 'list') return movesValue(before.of, after.of);
  if (before.type !== 'enum' || after?.type !== 'enum') return false;
  const now = spellingsOf(after);
  return (
    without(before.values, after.values).length > 0 ||
    [...spellingsOf(before)].some(
      ([word, values]) => without(now.get(word) ?? [], values).length > 0,
    )
  );
}

/** Opening hours chose one reading of a bare `at 8`, and now choose the other. */
function movesHour(before: Arg, after: Arg | undefined): boolean {
  if (!hasClock(before) || !hasClock(after)) return false;
  const chosen = (hours: Hours, minute: number): string | undefined => {
    const open = [timeOf(minute), timeOf(minute + 12 * 60)].filter((time) => isWithin(hours, time));
    return open.length === 1 ? open[0] : undefined;
  };
  return Array.from({ length: 12 * 60 }).some((_, minute) => {
    const [was, is] = [chosen(before, minute), chosen(after, minute)];
    return was !== undefined && is !== undefined && was !== is;
  });
}

/** A word for yes has become one for no, or the reverse. */
function movesAnswer(before: Arg, after: Arg | undefined): boolean {
  if (before.type !== 'boolean' || after?.type !== 'boolean') return false;
  const now = new Map(after.aliases);
  return before.aliases.some(([words, value]) => now.get(words) === !value);
}

function phrasesOf({ phrases }: Command): Phrase[] {
  return Object.values(phrases).flat();
}

function wordingOf({ parts }: Phrase): string {
  return parts.map((part) => ('word' in part ? part.word : '{}')).join(' ');
}

/** A phrase was replaced by one with the same words, whose slots fill other arguments. */
function movesSlots(before: Command, after: Command): boolean {
  const onlyIn = (one: Command, other: Command): string[] => {
    const shared = new Set(phrasesOf(other).map(({ parts }) => JSON.stringify(parts)));
    return phrasesOf(one)
      .filter(({ parts }) => !shared.has(JSON.stringify(parts)))
      .map(wordingOf);
  };
  const gone = new Set(onlyIn(before, after));
  return onlyIn(after, before).some((words) => gone.has(words));
}

/** Whether the same words may get another key, so that a resend would not be known as one. */
export function changesKeys(before: Command, after: Command): boolean {
  if (before.class === 'I0') return false;
  const inputs = (command: Command): string =>
    digest([
      command.id,
      command.class,
      command.principal,
      command.target.toSorted(),
      mapValues(command.args, formOf),
    ]);
  return (
    inputs(before) !== inputs(after) ||
    movesSlots(before, after) ||
    Object.entries(before.args).some(([name, arg]) =>
      [movesValue, movesHour, movesAnswer].some((moves) => moves(arg, after.args[name])),
    )
  );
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

function* pairing(before: Registry, after: Registry): Generator<void, readonly Pair[]> {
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

/** Those of the pairs whose keys change. Other work goes on while they are found. */
export async function rekeyings(before: Registry, after: Registry): Promise<Pair[]> {
  const [steps, pause] = [pairing(before, after), slices()];
  while (!steps.next().done) await pause();
  const changed: Pair[] = [];
  for (const pair of commandPairs(before, after)) {
    if (changesKeys(...pair)) changed.push(pair);
    await pause();
  }
  return changed;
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

function weakenings(before: Command, after: Command): Warning[] {
  const [scopes, shields] = [
    without(before.scopes, after.scopes),
    without(before.shields, after.shields),
  ];
  const found: [Warning['code'], string | false][] = [
    [
      'confirmation_weakened',
      STRENGTH[after.confirm] < STRENGTH[before.confirm] &&
        `confirm goes from ${before.confirm} to ${after.confirm}`,
    ],
    [
      'confirmation_weakened',
      weakensStepUp(before, after) && 'its step-up is removed, replaced or asked for less often',
    ],
    ['scopes_weakened', scopes.length > 0 && `it no longer needs ${scopes.join(', ')}`],
    ['shield_weakened', shields.length > 0 && `it loses the shield ${shields.join(', ')}`],
    [
      'window_shortened',
      before.class !== 'I0' && after.windowMs < before.windowMs && 'its window gets shorter',
    ],
  ];
  return found.flatMap(([code, message]) => (message ? [{ code, about: after.id, message }] : []));
}

/** The scopes that each role, and whoever writes without one, has after an edit and had not before. */
function gainedScopes(before: Registry, after: Registry): [who: string, scopes: string[]][] {
  const scopesOf = ({ roles }: Registry, role = ''): readonly string[] => roles.get(role) ?? [];
  return [
    ...[...after.roles].map(([role, scopes]): [string, string[]] => [
      role,
      without(scopes, scopesOf(before, role)),
    ]),
    [
      'default_role',
      without(scopesOf(after, after.defaultRole), scopesOf(before, before.defaultRole)),
    ],
  ];
}

export function weakened(before: Registry, after: Registry): Warning[] {
  // A new role, or a first registry, gives no existing person more rights, so it needs no warning.
  const isFirst = [...before.commands.values()].every(({ builtIn }) => builtIn);
  const widened = gainedScopes(before, after)
    .filter(
      ([who, scopes]) =>
        !isFirst && scopes.length > 0 && (before.roles.has(who) || who === 'default_role'),
    )
    .map(([about, scopes]): Warning => ({
      code: 'scopes_weakened',
      about,
      message: `it gains ${scopes.join(', ')}`,
    }));
  return [...commandPairs(before, after).flatMap((pair) => weakenings(...pair)), ...widened];
}

/** The commands that an edit changes or could stand in for, as they were and as they will be. */
function touchedBy(before: Registry, after: Registry): Command[] {
  const differing = (one: Registry, other: Registry): Command[] =>
    [...one.commands.values()].filter(
      ({ id, builtIn, digest }) => !builtIn && other.commands.get(id)?.digest !== digest,
    );
  const edited = differing(after, before);
  // Commands with the same handler or provider count too, or a new command with no scopes could
  // bypass theirs.
  const reached = new Set(edited.flatMap(({ handler, outside }) => [handler, outside?.provider]));
  const related = [...before.commands.values()].filter(({ handler, outside }) =>
    [handler, outside?.provider].some((name) => name !== undefined && reached.has(name)),
  );
  return [...edited, ...differing(before, after), ...related];
}

/** The ids of the live commands whose step-up an edit could get round, or gives new approvers. */
export function stepUpsReached(before: Registry, after: Registry): string[] {
  const ids = new Set(touchedBy(before, after).map(({ id }) => id));
  const gained = new Set(gainedScopes(before, after).flatMap(([, scopes]) => scopes));
  const gainsApprovers = (stepUp: StepUp): boolean =>
    stepUp.method === 'approval' && (gained.has(stepUp.scope) || gained.has('*'));
  return [...before.commands.values()]
    .filter(({ id, stepUp }) => stepUp && (ids.has(id) || gainsApprovers(stepUp)))
    .map(({ id }) => id);
}

/**
 * The scopes needed to publish an edit: those that a role gains or loses, and those of the commands
 * it affects.
 */
export function scopesToPublish(before: Registry, after: Registry): string[] {
  const touched = touchedBy(before, after);
  const approving = touched.flatMap(({ stepUp }) =>
    stepUp?.method === 'approval' ? [stepUp.scope] : [],
  );
  const moved = [...gainedScopes(before, after), ...gainedScopes(after, before)].flatMap(
    ([, scopes]) => scopes,
  );
  return [...new Set([...touched.flatMap(({ scopes }) => scopes), ...approving, ...moved])];
}
