import { readArg } from '../args/read.ts';
import { UNREADABLE } from '../args/reading.ts';
import type { ArgSpec, Reading, Writer } from '../args/spec.ts';
import { canonicalText, lengthOf } from '../args/types/text.ts';
import { fold } from '../wording/words.ts';

/** Struck-through text (`~like this~`) counts as one word, so that nothing inside it is matched. */
const WORD = /(?<struck>~[^\s~](?:[^~]*[^\s~])?~\S*)|\S+/g;

/** Words `from` up to, but not including, `to`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A message as words, any span of which can be read as an argument. */
export interface Message extends Pick<Writer, 'language' | 'isLiteral'> {
  /** Folded. */
  readonly words: readonly string[];
  typed(span: Span): string;
  read(spec: ArgSpec, span: Span): Reading;
  /** Whether the span can be a text of `maxLength`, in constant time. */
  fitsText(span: Span, maxLength: number): boolean;
}

export function splitMessage(text: string, writer: Writer): Message {
  const found = [...text.matchAll(WORD)];
  const lengthBefore = runningTotals(found.map(([word]) => lengthOf(canonicalText(word)) + 1));
  const struckBefore = runningTotals(found.map((word) => (word.groups?.struck ? 1 : 0)));
  const readings = new Map<ArgSpec, Map<number, Reading>>();

  function typed({ from, to }: Span): string {
    const last = found[to - 1];
    return last ? text.slice(found[from]?.index, last.index + last[0].length) : '';
  }

  function read(spec: ArgSpec, span: Span): Reading {
    if (sum(struckBefore, span) > 0) return UNREADABLE;
    const known = readings.get(spec) ?? new Map<number, Reading>();
    const key = span.from * (found.length + 1) + span.to;
    const reading = known.get(key) ?? readArg(spec, typed(span), writer);
    readings.set(spec, known.set(key, reading));
    return reading;
  }

  return {
    language: writer.language,
    isLiteral: writer.isLiteral,
    words: found.map(([word]) => fold(word)),
    typed,
    read,
    fitsText: (span, maxLength) =>
      sum(struckBefore, span) === 0 && sum(lengthBefore, span) - 1 <= maxLength,
  };
}

function runningTotals(counts: readonly number[]): number[] {
  let total = 0;
  return [0, ...counts.map((count) => (total += count))];
}

function sum(totals: readonly number[], { from, to }: Span): number {
  return (totals[to] ?? 0) - (totals[from] ?? 0);
}
