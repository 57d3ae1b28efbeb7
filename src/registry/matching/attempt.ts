import { extend } from '../../values/extend.ts';
import type { ArgValue, Reading } from '../args/spec.ts';
import {
  alignmentsOf,
  isMisfit,
  takesAnyWord,
  MAX_ALIGNMENTS,
  type Alignment,
  type Slot,
  type Step,
} from './alignment.ts';
import type { Message, Span } from './message.ts';

export interface FilledSlot extends Slot {
  /** Its place among the phrase's steps. */
  readonly index: number;
  readonly span: Span;
  readonly reading: Reading;
}

/** One alignment of a phrase with a message, with the words in each slot read as an argument. */
export interface Attempt {
  /** The positions of the words that the phrase took as plain words. */
  readonly plain: readonly number[];
  readonly slots: readonly FilledSlot[];
  /** The message ended before the phrase. */
  readonly isShort: boolean;
  /** How many words came after the phrase. */
  readonly extraWords: number;
  /** `MAX_ALIGNMENTS` was reached, so the phrase may match in further ways that were dropped. */
  readonly isOneOfMany: boolean;
}

/** Attempts in which every slot holds a value of its type, even an ambiguous or out-of-bounds one. */
export function fittingAttempts(steps: readonly Step[], message: Message): Attempt[] {
  const attempts = alignmentsOf(steps, message, false).map((alignment) =>
    attemptOf(steps, message, alignment),
  );
  const isOneOfMany = attempts.filter(isWhole).length >= MAX_ALIGNMENTS;
  return attempts
    .filter((attempt) => attempt.plain.length > 0)
    .map((attempt) => ({ ...attempt, isOneOfMany }));
}

/**
 * Attempts that match the whole phrase but for unreadable slots: at most one for each plain word
 * matched.
 */
export function misfitAttempts(steps: readonly Step[], message: Message): Attempt[] {
  return alignmentsOf(steps, message, true)
    .filter((alignment) => alignment.misfits > 0 && alignment.spans.length === steps.length)
    .map((alignment) => attemptOf(steps, message, alignment))
    .filter((attempt) => isWhole(attempt) && misfitsOf(attempt).length <= attempt.plain.length);
}

function attemptOf(steps: readonly Step[], message: Message, { spans }: Alignment): Attempt {
  const plain: number[] = [];
  const slots: FilledSlot[] = [];
  for (const [index, span] of spans.entries()) {
    const step = steps[index];
    if (typeof step !== 'object') plain.push(span.from);
    else slots.push(extend(step, { index, span, reading: message.read(step.spec, span) }));
  }
  const extraWords = message.words.length - (spans.at(-1)?.to ?? 0);
  return { plain, slots, isShort: spans.length < steps.length, extraWords, isOneOfMany: false };
}

export function isWhole({ isShort, extraWords }: Attempt): boolean {
  return !isShort && extraWords === 0;
}

export function isClean({ slots }: Attempt): boolean {
  return slots.every(({ reading }) => 'value' in reading);
}

export function misfitsOf({ slots }: Attempt): FilledSlot[] {
  return slots.filter(({ reading }) => isMisfit(reading));
}

/** The arguments that were read well. */
export function argsOf({ slots }: Attempt): Record<string, ArgValue> {
  return Object.fromEntries(
    slots.flatMap(({ name, reading }) => ('value' in reading ? [[name, reading.value]] : [])),
  );
}

/** Whether `a` matched all the plain words that `b` did, and more. */
export function hasMorePlainWords(a: Attempt, b: Attempt): boolean {
  if (b.isOneOfMany || a.plain.length <= b.plain.length) return false;
  return b.plain.every((position) => a.plain.includes(position));
}

/** Whether `a` reads as a count what `b` would search for: `order 2 aspirin` is no search for "2 aspirin". */
export function countsChoiceOf(a: Attempt, b: Attempt): boolean {
  const hasChoiceAt = ({ slots }: Attempt, from: number): boolean =>
    slots.some(({ spec, span }) => spec.type === 'choice' && span.from === from);
  return a.slots.some(
    ({ spec, span }) =>
      (spec.type === 'integer' || spec.type === 'decimal') &&
      hasChoiceAt(b, span.from) &&
      hasChoiceAt(a, span.to),
  );
}

/**
 * Whether a slot of `b` that takes any word holds what `a` reads more exactly: a plain word, or the
 * thousands of an amount, as when `pay 1 234,50` is taken to pay a supplier called 1.
 */
export function explainsBetter(a: Attempt, b: Attempt): boolean {
  const isInAnyWordSlot = (position: number): boolean =>
    b.slots.some(
      ({ spec, span }) => takesAnyWord(spec) && span.from <= position && position < span.to,
    );
  const isSplitAmount = ({ spec, span, reading }: FilledSlot): boolean =>
    spec.type === 'money' &&
    !isMisfit(reading) &&
    !('problem' in reading && reading.problem === 'other_currency') &&
    isInAnyWordSlot(span.from) &&
    b.slots.some((slot) => slot.spec.type === 'money' && slot.span.to === span.to);
  if (hasMorePlainWords(b, a)) return false;
  return (hasMorePlainWords(a, b) && a.plain.some(isInAnyWordSlot)) || a.slots.some(isSplitAmount);
}
