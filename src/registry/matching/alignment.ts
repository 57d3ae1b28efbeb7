import { belongsToAmount } from '../args/currency.ts';
import { MOST_DATETIME_WORDS } from '../args/types/datetime.ts';
import { spellingsOf } from '../args/types/enum.ts';
import type { Message, Span } from './message.ts';
import {
  takesText,
  type ArgSpec,
  type ChoiceSpec,
  type ListSpec,
  type Reading,
  type TextSpec,
} from '../args/spec.ts';

export interface Slot {
  readonly name: string;
  readonly spec: ArgSpec;
}

/** A part of a phrase: a folded plain word, or a slot. */
export type Step = string | Slot;

/**
 * One way to assign the first words of a message to the first steps of a phrase: a span for each
 * step.
 */
export interface Alignment {
  readonly spans: readonly Span[];
  /** How many slots hold words that cannot be read as their type. */
  readonly misfits: number;
}

/**
 * Alignments kept for each step and word. Two would prove an ambiguity; the bound keeps work
 * linear.
 */
export const MAX_ALIGNMENTS = 4;

const MOST_AFTER_LIST = 12;
const MOST_LIST_ENDS = 4;

/** Alignments by the word at which they end, in ascending order. */
type Layer = ReadonlyMap<number, readonly Alignment[]>;

interface StepContext {
  readonly message: Message;
  readonly before: Step | undefined;
  readonly after: Step | undefined;
  readonly allowMisfits: boolean;
}

/** The alignments that use up the message or the phrase, or both. */
export function alignmentsOf(
  steps: readonly Step[],
  message: Message,
  allowMisfits: boolean,
): Alignment[] {
  const alignments: Alignment[] = [];
  let layer: Layer = new Map([[0, [{ spans: [], misfits: 0 }]]]);
  for (const [index, step] of steps.entries()) {
    alignments.push(...(layer.get(message.words.length) ?? []));
    const context = { message, before: steps[index - 1], after: steps[index + 1], allowMisfits };
    if (typeof step === 'string') layer = alignWord(layer, step, message);
    else if (takesText(step.spec)) layer = alignText(layer, step.spec, context);
    else if (step.spec.type === 'list') layer = alignList(layer, step.spec, context);
    else layer = alignSlot(layer, step.spec, context);
    if (layer.size === 0) return alignments;
  }
  const furthest = [...layer.values()].at(-1);
  return [...alignments, ...(furthest ?? [])];
}

/** Such a slot matches nearly anything, so its match says little about which command was meant. */
export function takesAnyWord(spec: ArgSpec): boolean {
  if (spec.type === 'list') return takesAnyWord(spec.of);
  return takesText(spec) || (spec.type === 'id' && !spec.prefix);
}

/**
 * Whether the words are not of the slot's type. An ambiguous or out-of-bounds value is, and is
 * asked about.
 */
export function isMisfit(reading: Reading): boolean {
  if ('cause' in reading) return reading.part === 'item' && isMisfit(reading.cause);
  return 'problem' in reading && ['unreadable', 'too_long'].includes(reading.problem);
}

function alignWord(layer: Layer, word: string, message: Message): Layer {
  const next = new Map<number, Alignment[]>();
  for (const [from, alignments] of layer) {
    if (message.words[from] === word)
      next.set(from + 1, extend(alignments, { from, to: from + 1 }, 0));
  }
  return next;
}

function alignSlot(layer: Layer, spec: ArgSpec, context: StepContext): Layer {
  const { message } = context;
  const next = new Map<number, Alignment[]>();
  const width = mostWords(spec, message);
  for (const [from, alignments] of layer) {
    if (!mayStart(spec, from, context)) continue;
    for (let to = from + 1; to <= Math.min(from + width, message.words.length); to += 1) {
      if (!mayEnd(spec, to, context)) continue;
      const span = { from, to };
      const misfit = isMisfit(message.read(spec, span));
      if (misfit && !mayMisfit(spec, span, context)) continue;
      next.set(
        to,
        fewestMisfits([...(next.get(to) ?? []), ...extend(alignments, span, misfit ? 1 : 0)]),
      );
    }
  }
  return new Map([...next].sort(([a], [b]) => a - b));
}

/**
 * Checks only a text's length, and only for its latest starts: an earlier start makes a longer
 * text.
 */
function alignText(layer: Layer, spec: TextSpec | ChoiceSpec, context: StepContext): Layer {
  const { message, after } = context;
  const next = new Map<number, Alignment[]>();
  const starts: number[] = [];
  for (let to = 1; to <= message.words.length; to += 1) {
    if (layer.has(to - 1) && mayStart(spec, to - 1, context)) starts.push(to - 1);
    if (starts.length > MAX_ALIGNMENTS) starts.shift();
    const isLastWord = to === message.words.length;
    if ((after === undefined && !isLastWord) || !mayEnd(spec, to, context)) continue;

    const allowMisfit = context.allowMisfits && (isLastWord || typeof after === 'string');
    const alignments: Alignment[] = [];
    for (const from of starts) {
      const fits = message.fitsText({ from, to }, spec.maxLength);
      if (fits || allowMisfit)
        alignments.push(...extend(layer.get(from) ?? [], { from, to }, fits ? 0 : 1));
    }
    if (alignments.length > 0) next.set(to, fewestMisfits(alignments));
  }
  return next;
}

/** With no plain word after it, a list ends where the next slot finds a value, near the message's end. */
function mayEndList(to: number, { message, after }: StepContext): boolean {
  const left = message.words.length - to;
  if (left === 0 || typeof after === 'string') return true;
  if (after === undefined || left > MOST_AFTER_LIST) return false;
  return Array.from({ length: left }).some(
    (_, more) => !isMisfit(message.read(after.spec, { from: to, to: to + more + 1 })),
  );
}

/** A list may be long, and is read for each span, so only its first starts and last ends are tried. */
function alignList(layer: Layer, spec: ListSpec, context: StepContext): Layer {
  const { message, allowMisfits } = context;
  const starts = [...layer].filter(([from]) => mayStart(spec, from, context));
  const ends = message.words
    .map((_, at) => at + 1)
    .filter((to) => mayEnd(spec, to, context) && mayEndList(to, context));
  const next = new Map<number, Alignment[]>();
  for (const to of ends.slice(-MOST_LIST_ENDS)) {
    const alignments = starts.slice(0, MAX_ALIGNMENTS).flatMap(([from, before]) => {
      const misfit = from < to && isMisfit(message.read(spec, { from, to }));
      return from < to && (allowMisfits || !misfit)
        ? extend(before, { from, to }, Number(misfit))
        : [];
    });
    if (alignments.length > 0) next.set(to, fewestMisfits(alignments));
  }
  return next;
}

function extend(alignments: readonly Alignment[], span: Span, misfits: number): Alignment[] {
  return alignments.map((alignment) => ({
    spans: [...alignment.spans, span],
    misfits: alignment.misfits + misfits,
  }));
}

function fewestMisfits(alignments: Alignment[]): Alignment[] {
  return alignments.sort((a, b) => a.misfits - b.misfits).slice(0, MAX_ALIGNMENTS);
}

function mostWords(spec: ArgSpec, { isLiteral }: Message): number {
  if (spec.type === 'integer') return isLiteral ? 1 : 8;
  if (spec.type === 'money' && !isLiteral) return 16;
  if (spec.type === 'datetime') return MOST_DATETIME_WORDS;
  if (spec.type === 'time' || spec.type === 'decimal') return 10;
  if (spec.type === 'id') return spec.prefix ? 2 : 1;
  if (spec.type !== 'enum') return 8;
  const spellings = [...spellingsOf(spec).keys()];
  return spellings.reduce((most, spelling) => Math.max(most, spelling.split(' ').length), 3);
}

function mayStart(spec: ArgSpec, from: number, { message, before }: StepContext): boolean {
  return !takesPartOfAmount(spec, message.words[from], 'after', before);
}

function mayEnd(spec: ArgSpec, to: number, { message: { words }, after }: StepContext): boolean {
  if (to === words.length) return true;
  if (typeof after === 'string') return words[to] === after;
  return !takesPartOfAmount(spec, words[to - 1], 'before', after);
}

/** `pay USD 25` does not pay a supplier called USD. */
function takesPartOfAmount(
  spec: ArgSpec,
  word: string | undefined,
  side: 'before' | 'after',
  neighbour: Step | undefined,
): boolean {
  if (word === undefined || typeof neighbour !== 'object' || !takesAnyWord(spec)) return false;
  return neighbour.spec.type === 'money' && belongsToAmount(word, side, neighbour.spec.currency);
}

/**
 * In `pay acme corp 25`, `corp 25` is not a bad amount: asking for the amount again would pay ACME,
 * not ACME CORP.
 */
function mayMisfit(spec: ArgSpec, { from, to }: Span, context: StepContext): boolean {
  if (!context.allowMisfits) return false;
  if (to - from === 1) return true;
  if (spec.type === 'id' || spec.type === 'integer') return false;
  if (spec.type === 'money' && to - from > 8) return false;
  if (spec.type !== 'money' || typeof context.before !== 'object') return true;
  return /[\d\p{Sc}]/u.test(context.message.words[from] ?? '');
}
