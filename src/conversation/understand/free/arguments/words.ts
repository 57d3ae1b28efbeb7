// A sentence as the words among which arguments are looked for.
import { bareWord } from '../../../../registry/args/everyday/number-words.ts';
import { readArg } from '../../../../registry/args/read.ts';
import type { ArgSpec, Reading, Writer } from '../../../../registry/args/spec.ts';
import { splitMessage, type Span } from '../../../../registry/matching/message.ts';

export interface Words {
  /** Folded, and without the punctuation around them. */
  readonly all: readonly string[];
  readonly writer: Writer;
  /** Whether the sentence ends, or punctuation stands, just before this place. */
  breaksAt(place: number): boolean;
  typed(span: Span): string;
  /** With the punctuation around it. */
  raw(span: Span): string;
  read(spec: ArgSpec, span: Span): Reading;
}

/** A span that an argument's type can read, well or with a problem to ask about. */
export interface Candidate extends Span {
  readonly name: string;
  readonly reading: Reading;
}

/** `2x` and `x2` are counts, and never amounts. */
function withoutTimes({ type }: ArgSpec, typed: string): string {
  return type === 'integer' ? typed.replace(/^(\d+)[x×]$|^[x×](\d+)$/i, '$1$2') : typed;
}

export function wordsOf(text: string, writer: Writer): Words {
  const message = splitMessage(text, writer);
  const all = message.words.map(bareWord);
  const typed = (span: Span): string => bareWord(message.typed(span));
  return {
    all,
    writer,
    breaksAt: (place) =>
      place <= 0 || place >= all.length || /[.,;:!?…)]$/.test(message.words[place - 1] ?? ''),
    typed,
    raw: (span) => message.typed(span),
    // Struck-through words are left to the message, which refuses them.
    read: (spec, span) =>
      typed(span).includes('~')
        ? message.read(spec, span)
        : readArg(spec, withoutTimes(spec, typed(span)), writer),
  };
}

export function overlaps(one: Span, other: Span): boolean {
  return one.from < other.to && other.from < one.to;
}

export function covers(spans: readonly Span[], place: number): boolean {
  return spans.some(({ from, to }) => from <= place && place < to);
}
