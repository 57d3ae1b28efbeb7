// Finds texts that two phrases both take. All phrases go into one tree, which is walked against
// itself, so phrases that begin differently are never compared.
import { CORE_LANGUAGES } from '../../values/language.ts';
import { readArg } from '../args/read.ts';
import { takesText, type ArgSpec, type Writer } from '../args/spec.ts';
import { spellingsOf } from '../args/types/enum.ts';
import type { Command } from '../command.ts';
import { isMisfit, type Step } from '../matching/alignment.ts';
import { slotShape, type Phrase } from '../wording/phrase.ts';

export interface OwnedPhrase {
  readonly command: Command;
  readonly source: string;
  readonly steps: readonly Step[];
}

export interface SharedText {
  readonly text: string;
  /** In the order of their commands. */
  readonly phrases: readonly [OwnedPhrase, OwnedPhrase];
}

interface Node {
  readonly id: number;
  readonly words: Map<string, Node>;
  /** By the slot's shape. After a text slot, one of them leads back here, for its further words. */
  readonly slots: Map<string, { readonly spec: ArgSpec; readonly node: Node }>;
  /** Those of `words` that a slot takes, by the slot's shape. Filled in as it is needed. */
  readonly taken: Map<string, [string, Node][]>;
  ends?: { readonly phrase: OwnedPhrase; readonly order: number };
}

/** One more word or value that leads on from two nodes, or `undefined` for a try that found none. */
type Move = readonly [typed: string | undefined, Node, Node];

/** Bounds the time that a registry of unusual shape can take. */
const MOST_MOVES = 300_000;

export const WRITERS: readonly Writer[] = CORE_LANGUAGES.map((language) => ({
  language,
  phone: null,
  today: '2030-01-01',
}));

function stepsOf({ parts }: Phrase, { args }: Command): Step[] {
  return parts.flatMap((part): Step[] => {
    if ('word' in part) return [part.word];
    const spec = args[part.slot];
    return spec ? [{ name: part.slot, spec }] : [];
  });
}

function treeOf(commands: readonly Command[]): Node {
  let nodes = 0;
  const newNode = (): Node => ({
    id: nodes++,
    words: new Map(),
    slots: new Map(),
    taken: new Map(),
  });
  function childOf({ words, slots }: Node, step: Step): Node {
    if (typeof step === 'string') {
      const node = words.get(step) ?? newNode();
      words.set(step, node);
      return node;
    }
    const shape = JSON.stringify(slotShape(step.spec));
    const slot = slots.get(shape) ?? { spec: step.spec, node: newNode() };
    slots.set(shape, slot);
    if (takesText(step.spec.type === 'list' ? step.spec.of : step.spec))
      slot.node.slots.set('further words', slot);
    return slot.node;
  }

  const root = newNode();
  for (const [order, command] of commands.entries())
    for (const phrase of Object.values(command.phrases).flat()) {
      const steps = stepsOf(phrase, command);
      const last = steps.reduce(childOf, root);
      last.ends ??= { phrase: { command, source: phrase.source, steps }, order };
    }
  return root;
}

function samplesOf(spec: ArgSpec): string[] {
  switch (spec.type) {
    case 'money':
    case 'integer':
    case 'decimal':
      return ['2'];
    case 'id':
      return spec.prefix ? [`${spec.prefix}2`, '2'] : ['abc'];
    case 'enum':
      return [...spellingsOf(spec).keys()];
    case 'text':
    case 'choice':
      return ['abc'];
    case 'list':
      return samplesOf(spec.of).flatMap((item) => [item, `2 ${item}`]);
    case 'date':
      return ['2030-01-15'];
    case 'time':
      return ['15:00'];
    case 'datetime':
      return ['2030-01-15T15:00'];
    case 'boolean':
      return ['yes', ...spec.aliases.map(([words]) => words)];
    case 'phone':
      return ['+12025550123'];
    case 'file':
    case 'location':
      return [];
  }
}

function takes(spec: ArgSpec, typed: string): boolean {
  if (takesText(spec)) return true;
  const writers = spec.type === 'money' || spec.type === 'date' ? WRITERS : WRITERS.slice(0, 1);
  return writers.some((writer) => !isMisfit(readArg(spec, typed, writer)));
}

function* slotMoves(from: Node, other: Node): Generator<Move> {
  for (const [shape, { spec, node }] of from.slots) {
    const taken: [string, Node][] = [];
    const known = other.taken.get(shape);
    for (const [word, next] of known ?? other.words) {
      const isTaken = known !== undefined || takes(spec, word);
      if (isTaken) taken.push([word, next]);
      yield [isTaken ? word : undefined, node, next];
    }
    other.taken.set(shape, taken);
    for (const slot of other.slots.values())
      for (const sample of samplesOf(slot.spec))
        yield [takes(spec, sample) ? sample : undefined, node, slot.node];
  }
}

function* movesFrom(a: Node, b: Node): Generator<Move> {
  const [fewer, more] = a.words.size <= b.words.size ? [a, b] : [b, a];
  for (const [word, node] of fewer.words) {
    const twin = more.words.get(word);
    yield [twin && word, node, twin ?? node];
  }
  yield* slotMoves(a, b);
  if (a !== b) yield* slotMoves(b, a);
}

function endingAt({ ends: a }: Node, { ends: b }: Node): SharedText['phrases'] | undefined {
  if (!a || !b || a.order === b.order) return undefined;
  return a.order < b.order ? [a.phrase, b.phrase] : [b.phrase, a.phrase];
}

/**
 * One text for each pair of phrases of different commands, shortest first. Ends with `cut_short` if
 * it gave up. A value of several words is not compared with a phrase's plain words.
 */
export function* sharedTexts(commands: readonly Command[]): Generator<SharedText | 'cut_short'> {
  const root = treeOf(commands);
  const reached = new Map([['0 0', { a: root, b: root, text: '' }]]);
  let moves = 0;
  // A map's iterator also gives the entries that are added on the way.
  for (const { a, b, text } of reached.values()) {
    for (const [typed, one, other] of movesFrom(a, b)) {
      if (++moves > MOST_MOVES) {
        yield 'cut_short';
        return;
      }
      if (typed === undefined) continue;
      const pair = `${Math.min(one.id, other.id)} ${Math.max(one.id, other.id)}`;
      if (reached.has(pair)) continue;
      const longer = text ? `${text} ${typed}` : typed;
      reached.set(pair, { a: one, b: other, text: longer });
      const phrases = endingAt(one, other);
      if (phrases) yield { text: longer, phrases };
    }
  }
}
