// Cuts a text where punctuation leaves no doubt that one item has ended.
import { asciiDigits, fold } from '../../../wording/words.ts';
import { isMeasure, PACKAGES } from './vocabulary.ts';

export interface Word {
  readonly typed: string;
  /** Empty for a quotation, which is a name whatever it holds. */
  readonly folded: string;
  /** No space stood before it, as with the `x` of `2x`. */
  readonly isAttached?: boolean;
}

/** One or more lines of a list, with no comma or line break among them. */
export type Row = readonly Word[];

/** A closing quote that is doubled belongs to the name. */
const QUOTATION = /(?<![^\s,;])(?:“(?:[^”]|””){1,400}”|"[^"]{1,400}"|«[^»]{1,400}»)(?![^\s,;.!])/u;
/** Not the comma of `1,5`, nor the point of `Dr. Pepper`. */
const BREAK = /[\n;•，、]|(?<!\d),|,(?!\d)|(?:(?<=\p{L}{4})\.|[!?])(?=\s|$)/u;
const WORD = /(?:(?!(?:BREAK))\S)+/u.source.replace('BREAK', BREAK.source);
const TOKEN = new RegExp(`(?<quoted>${QUOTATION.source})|(?<end>${BREAK.source})|${WORD}`, 'gu');

const BULLET = /^(?:[-–—*·▪▫◦●○►➡✅✔☑👉>]\ufe0f?)(?=\p{L}|$)/u;

export function quoted(name: string): string {
  return `“${name.replaceAll('”', '””')}”`;
}

export function isQuotation({ folded }: Word): boolean {
  return folded === '';
}

export function unquoted({ typed }: Word): string {
  return typed.slice(1, -1).replaceAll('””', '”');
}

export function typedIn(words: Row): string {
  return words.map(({ typed, isAttached }, at) => (isAttached || !at ? '' : ' ') + typed).join('');
}

/** `2x`, `x2`, `500mg`, `aspirin:` and `syrup+2` are two words or more. `b12` and `7up` are one. */
function piecesOf(typed: string): string[] {
  const [, figure = '', suffix = ''] = /^(\d[\d.,]*)(\D+)$/.exec(typed) ?? [];
  const tail = fold(suffix);
  if (isMeasure(tail) || PACKAGES.has(tail) || tail === 'x') return [figure, suffix];
  return typed
    .replace(/^\((x?\d+x?)\)$/i, '$1')
    .split(/(?<=^x)(?=\d+$)|(?<=^\d+)(?=x$)|(×|(?<=\p{L}{2})\+(?=\d|\p{L}{2})|(?<=\p{L}):$)/iu)
    .filter(Boolean);
}

function wordsIn(typed: string): Word[] {
  return piecesOf(asciiDigits(typed))
    .map((piece, at) => ({ typed: piece, folded: fold(piece), isAttached: at > 0 }))
    .filter(({ folded }) => folded !== '');
}

/** `1.` or `1)` numbers a list only at its start, and each later number must be the next. */
export function rowsOf(text: string): Row[] {
  const rows: Word[][] = [[]];
  let [nextNumber, isFirst] = [1, true];
  for (const { 0: token, groups = {} } of text.matchAll(TOKEN)) {
    const row = rows.at(-1) ?? [];
    const isNumbering =
      (isFirst || nextNumber > 1) && [`${nextNumber}.`, `${nextNumber})`].includes(token);
    if (isNumbering) nextNumber += 1;
    if (isNumbering || groups.end) rows.push([]);
    else if (groups.quoted) row.push({ typed: token, folded: '' });
    else row.push(...wordsIn(row.length === 0 ? token.replace(BULLET, '') : token));
    isFirst &&= groups.end !== undefined;
  }
  return rows.filter((row) => row.length > 0);
}
