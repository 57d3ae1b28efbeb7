// Makes other people's text safe to put among our own words. WhatsApp has no escape, so a mark that
// it would act on is swapped for a character that looks like it.

const LOOKALIKES: Readonly<Record<string, string>> = { '*': '∗', _: 'ˍ', '~': '∼', '`': 'ˋ' };
const PREFIXES: Readonly<Record<string, string>> = { '> ': '› ', '- ': '– ', '* ': '∗ ' };

/** Nearly every value, for which there is nothing to do. */
const HARMLESS = /^(?!\d+\. )(?:[A-Za-z\d$][A-Za-z\d$.,:/-]* ?)?$/;
const LINE_BREAK = /\r\n|[\n\v\f\r\u0085\u2028\u2029]/;
const INVISIBLE = /(?:(?!\p{White_Space})[\p{Cc}\p{Default_Ignorable_Code_Point}\ufff9-\ufffb])+/gu;
/** In an emoji, or in Persian or Hindi, these are part of the spelling. */
const JOINERS = /^(?:[\ufe0e\ufe0f]?[\u200c\u200d]?|[\u{e0061}-\u{e007a}]{5}\u{e007f})$/u;
const JOINABLE = /(?:\p{Extended_Pictographic}|(?!\p{Script=Latin})[\p{L}\p{M}\p{Sk}])$/u;
/** A link or a code to dial such as `*150*00#`, which stay exact, or else marks. */
const EXACT_OR_MARKS = /(https?:\/\/[^\s*`]+|\*\d+(?:\*\d+)*#)|[*_~]+|`/g;
const IN_A_WORD = /^[\p{Script=Latin}\d]{2}$/u;
/** An id or an address, unless underscores enclose it. */
const ID = /^(?!_.*_$)[\w.@/+=:%-]+$/;
/** One word with a digit, or the text of a payment QR code such as Pix, which may have spaces. */
const CODE = /^(?:(?=.*\d)[A-Za-z\d][!-~]+|000201[ -~\u00c0-\u024f]+6304[\dA-F]{4})$/i;
const OUR_HEADING = /·(?=\s*C-[\dA-Z]{12})/g;
/** Control characters, and those that turn the direction of the text after them. */
const CONTROLS = /[\p{Cc}\p{Bidi_Control}]/gu;
const LABEL_LOOKALIKES: typeof LOOKALIKES = { ...LOOKALIKES, '`': "'" };
/** Controls, and what overrides the direction of text, which could move a line's mark out of sight. */
const HIDES_A_MARK = /(?!\t)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Without what cannot be seen but changes how the rest is displayed, such as an override of direction. */
export function visible(text: string): string {
  return (
    text
      .replace(INVISIBLE, (run, at: number) => {
        const isKeycap = run === '\ufe0f' && text[at + 1] === '\u20e3';
        const joins = JOINERS.test(run) && JOINABLE.test(text.slice(Math.max(at - 2, 0), at));
        return isKeycap || joins ? run : '';
      })
      // A stack of accents covers the lines around it.
      .replace(/(\p{M}{4})\p{M}+/gu, '$1')
  );
}

/** WhatsApp leaves alone the marks in a link, and those inside a word: `a_b`, `2*5`. */
function withoutMarks(line: string): string {
  if (ID.test(line)) return line;
  return line.replace(EXACT_OR_MARKS, (found, exact: string | undefined, at: number) => {
    const around = line.charAt(at - 1) + line.charAt(at + found.length);
    if (exact !== undefined || (found !== '`' && IN_A_WORD.test(around))) return found;
    return Array.from(found, (mark) => LOOKALIKES[mark]).join('');
  });
}

/** Text as part of one line, with no formatting of its own. Doing it twice changes nothing more. */
export function plainLine(text: string): string {
  if (HARMLESS.test(text)) return text;
  const line = visible(text)
    // Enough blanks would wrap the line, and so start what looks like another.
    .replace(/[\p{White_Space}\u2800]+/gu, (run) =>
      /^[ \u00a0\u202f]{1,3}$/.test(run) ? run : ' ',
    )
    .replace(OUR_HEADING, '-')
    .replace(/(?<=^\s*)[>*-] /, (prefix) => PREFIXES[prefix] ?? prefix)
    .replace(/^(\s*\d{1,2}\.) /, '$1\u00a0');
  return withoutMarks(line);
}

/** The same for text that goes between our quotation marks, which it must not seem to close. */
export function plainQuote(text: string): string {
  return plainLine(text).replace(/[“”«»]/g, '"');
}

export function hasLines(text: string): boolean {
  return LINE_BREAK.test(text.trim());
}

/** A value of a result. A code stays exact, and a bar shows that a further line is still the value. */
export function plainValue(text: string): string {
  if (CODE.test(text) && !text.includes('`')) return text;
  if (!hasLines(text)) return plainLine(text);
  const lines = text.split(LINE_BREAK).map(plainLine);
  return lines.filter((line) => line.trim() !== '').join('\n│ ');
}

/** Text that an app has laid out. It keeps its lines and its formatting, but cannot head a receipt. */
export function laidOut(text: string): string {
  return visible(text)
    .split(LINE_BREAK)
    .map((line) => (line.search(OUR_HEADING) < 0 ? line : plainLine(line)))
    .join('\n')
    .replace(/\n(?:[^\S\n]*\n){3,}/g, '\n\n');
}

/** A candidate's label. Unlike a `plainLine`, it is stored, and what people type is compared with it. */
export function plainLabel(text: string): string {
  return text.replace(CONTROLS, ' ').replace(/[*~`]/g, (mark) => LABEL_LOOKALIKES[mark] ?? mark);
}

/** What staff wrote. It keeps its formatting, and each line is marked as a quotation. */
export function quotedLines(text: string): string[] {
  return text
    .split(LINE_BREAK)
    .map((line) => line.replace(HIDES_A_MARK, '').trimEnd())
    .filter((line, at, all) => line !== '' || all[at - 1])
    .map((line) => `> ${line}`.trimEnd());
}
