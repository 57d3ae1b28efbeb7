const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
// Only this block: in Devanagari or kana a mark makes another letter, not an accented one.
const ACCENTS = /[\u0300-\u036f]/g;

/** The form in which words are compared. Not for numbers: it would turn `25²` into `252`. */
export function fold(text: string): string {
  const bare = text.replace(INVISIBLE, '').replace(ACCENTS, '').normalize('NFKD');
  const lower = bare.toLowerCase().toUpperCase().toLowerCase().replace(ACCENTS, '');
  return collapse(asciiDigits(lower).replace(/[‘’ʼ]/g, "'"));
}

export function collapse(text: string): string {
  return text.replace(/\p{White_Space}+/gu, ' ').trim();
}

/** A run that mixes scripts is left alone: the Arabic zero in `25٠50` looks like a point. */
export function asciiDigits(text: string): string {
  return text.replace(/\p{Nd}+/gu, (run) => {
    if (/^\d+$/.test(run)) return run;
    const points = Array.from(run, (digit) => digit.codePointAt(0) ?? 0);
    const zero = zeroOf(points[0] ?? 0);
    const values = points.map((point) => point - zero);
    return values.every((value) => value >= 0 && value <= 9) ? values.join('') : run;
  });
}

/** Unicode keeps each script's digits in a row of ten, and some rows follow one another. */
function zeroOf(point: number): number {
  let first = point;
  while (/\p{Nd}/u.test(String.fromCodePoint(first - 1))) first -= 1;
  return point - ((point - first) % 10);
}

/** Without a leading slash, `¿` or `¡`, and without closing punctuation. */
export function trimPunctuation(text: string): string {
  let end = text.length;
  while (end > 0 && /[\s.,;:!?…。！？؟।]/.test(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end).replace(/^[\s¿¡]*(?:\/[\s¿¡]*)?/, '');
}

/** Whether a text is one quotation, from its first character to its last. */
export function isQuoted(text: string): boolean {
  return /^(?:["“][^"“”]+["”]|«[^«»]+»|['‘][^'‘’]+['’])$/.test(text);
}

/** The words of some lists, which white space separates. */
export function setOf(...lists: string[]): ReadonlySet<string> {
  return new Set(collapse(lists.join(' ')).split(' '));
}
