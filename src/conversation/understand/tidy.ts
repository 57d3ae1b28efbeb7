import { canonicalText } from '../../registry/args/types/text.ts';
import { trimPunctuation } from '../../registry/wording/words.ts';

const NOTE_LABEL = /(?<=^|[\s,;])[*_`]*(?:note|nota|obs\.?)[*_`]* ?[:：]/i;

const LINE_BREAK = /[\n\r\u2028\u2029]/;
const INVISIBLE = /(?:(?![\0\p{White_Space}])[\p{Cc}\p{Default_Ignorable_Code_Point}])+/gu;
const JOINERS = /^(?:\u200c|\u200d|\ufe0e|\ufe0f|[\u{e0020}-\u{e007f}])+$/u;
const JOINABLE =
  /(?:[\p{Extended_Pictographic}\p{Emoji_Modifier}]|(?!\p{Script=Latin})[\p{L}\p{Mc}]|(?!\p{Script=Inherited})\p{Mn})$/u;

export interface Tidied {
  readonly text: string;
  readonly note: string | null;
}

/** Takes what is mere dress off a message, and splits off its note. */
export function tidy(message: string): Tidied {
  return withoutDress(evenSpaces(withoutInvisibles(message)));
}

/** The same with its line breaks, which part the items of a list. A heading loses its colon. */
export function tidyByLines(message: string): Tidied {
  const lines = withoutInvisibles(message).split(LINE_BREAK);
  const visible = lines.map((line) => evenSpaces(line).trim()).filter(Boolean);
  const { text, note } = withoutDress(visible.join('\n'));
  return { text: text.replace(/:\n/, '\n'), note };
}

export function hasLineBreak(message: string): boolean {
  return LINE_BREAK.test(message);
}

function withoutDress(visible: string): Tidied {
  const label = NOTE_LABEL.exec(visible);
  const textEnd = label?.index ?? visible.length;
  const noteStart = textEnd + (label?.[0].length ?? 0);

  const marks = formattingMarks(visible, noteStart);
  const unmarked = (from: number, to: number): string =>
    visible
      .slice(from, to)
      .replace(/[*_`]/g, (mark, at: number) => (marks.has(from + at) ? '' : mark));
  return {
    text: trimPunctuation(unmarked(0, textEnd)).normalize('NFC'),
    note: canonicalText(unmarked(noteStart, visible.length)) || null,
  };
}

/** Whether a message has a question mark, other than in its note or before the query of a link. */
export function hasQuestionMark(message: string): boolean {
  const at = message.search(/\?(?!\w{1,40}=)|[¿？؟]/);
  return at >= 0 && !NOTE_LABEL.test(message.slice(0, at));
}

/** Where one could change a number it is made visible, as U+FFFD, which no reader takes. */
function withoutInvisibles(message: string): string {
  return message.replace(INVISIBLE, (run, at: number) => {
    const before = message.slice(Math.max(at - 2, 0), at);
    const after = message.slice(at + run.length, at + run.length + 2);
    const splitsDigits = /\p{Nd}$/u.test(before) && /^\p{Nd}/u.test(after);
    // After a right-to-left override, 52 is displayed as 25.
    if (splitsDigits || (run.includes('\u202e') && after !== '')) return '\ufffd';
    // In an emoji, or in Persian or Hindi, a joiner is part of the spelling.
    return JOINERS.test(run) && JOINABLE.test(before) ? run : '';
  });
}

/** A line break or tab stays, as `\n`, where a space would group thousands: `25⏎100,50`. */
function evenSpaces(text: string): string {
  return text.replace(/[\p{White_Space}\u2800]+/gu, (run, at: number) => {
    if (/^[\p{Zs}\u2800]+$/u.test(run)) return ' ';
    const before = text.slice(Math.max(at - 8, 0), at);
    const after = text.slice(at + run.length, at + run.length + 12);
    return /\p{Nd}[*_`]*$/u.test(before) && /^[*_`]*\p{Nd}{3}/u.test(after) ? '\n' : ' ';
  });
}

/**
 * The positions of marks that pair up around whole words, so `2*5` and `a_b` keep theirs. A pair
 * that opens in the note is part of the note. Tildes stay too: the matcher refuses struck words.
 */
function formattingMarks(text: string, noteStart: number): Set<number> {
  const paired = new Set<number>();
  const open: Record<string, number[]> = { '*': [], _: [], '`': [] };
  const endOfWord = /[.,;:!?…]*(?:\s|$)|:/y;
  for (const { 0: run, index } of text.matchAll(/[*_`]+/g)) {
    const before = text[index - 1] ?? ' ';
    endOfWord.lastIndex = index + run.length;
    const endsWord = endOfWord.test(text);
    const closes = (endsWord || index === noteStart) && /\S/.test(before);
    const opens = !endsWord && index < noteStart && /[\s/¿¡#\p{Sc}]/u.test(before);
    for (let at = index; at < index + run.length; at += 1) {
      const waiting = open[text.charAt(at)];
      const opening = closes ? waiting?.pop() : undefined;
      if (opening !== undefined) paired.add(opening).add(at);
      else if (opens) waiting?.push(at);
    }
  }
  return paired;
}
