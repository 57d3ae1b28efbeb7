// Text that YAML cuts, joins or keeps too much of.
import { invisibleIn, quoted, short, type Written } from './written.ts';

const NOTE = /^#(?:#|-|TODO|FIXME|NOTE|XXX|HACK)/i;
const NAMES_A_KEY = /(?:^|\s)(?:press|dial|pressione|aperte|digite|tecle|presiona|pulsa|marca)$/i;
/** Without ’, which begins a word such as ’til. */
const CURLY = /^[“”„‘‚«]/;
const CLOSING = /[“”»]|(?<!\p{L})[‘’]|[‘’](?!\p{L})/u;

/** A comment has a space after its #, or stands apart from the text, or follows a whole sentence. */
function continuesText({ raw, comment, isText, path }: Written): boolean {
  const rest = comment.trim();
  if (rest.startsWith('#{')) return true;
  if (/^#\d+$/.test(rest) && (path.includes('values') || path.includes('aliases'))) return true;
  if (!isText || !rest || /^\s\s/.test(comment) || NOTE.test(rest)) return false;
  const isWhole = /[.!?]$/.test(raw);
  if (/^#\S/.test(rest)) return !isWhole || /^#\d|^#\S+(?: #\S+)*$/.test(rest);
  if (isWhole || !raw) return false;
  return /^#$|^# (?:\{|\d+\.?$|(?:is|é|es) )/.test(rest) || NAMES_A_KEY.test(raw.slice(-12));
}

function cutAtHash(written: Written): string | undefined {
  if (written.isKey || !continuesText(written)) return undefined;
  const { raw, comment } = written;
  const read = raw ? `reads only ${quoted(raw)}` : 'reads nothing here';
  const whole = `${raw} ${comment.trim()}`.trim();
  return `YAML ${read}, since # starts a comment. Write ${quoted(whole)}, or move the comment to a line of its own`;
}

/** Quotation marks around a part of a text are the writer's own. */
function curlyQuotes({ raw }: Written): string | undefined {
  if (!CURLY.test(raw)) return undefined;
  const inner = raw.slice(1).replace(/[“”‘’»"']$/, '');
  if (CLOSING.test(inner)) return undefined;
  return `curly quotes are not quotes to YAML, and stay in the text. Write ${quoted(inner)} with straight ones`;
}

function invisible({ raw, isKey }: Written): string | undefined {
  const beforeHash = /.(?=#)/.exec(raw)?.[0] ?? '';
  const found = invisibleIn(isKey ? raw : raw.slice(0, 1) + raw.slice(-1) + beforeHash);
  return (
    found && `${found} is read as part of ${quoted(raw.trim())}. Type a plain space in its place`
  );
}

function joinedItems({ raw, path }: Written): string | undefined {
  const isItem = typeof path.at(-1) === 'number';
  const next = isItem ? /\n[ \t]*(- .*)/.exec(raw)?.[1] : undefined;
  return next && `the line ${quoted(next)} is joined to this item. Indent both dashes alike`;
}

function lineBreak({ raw, isText, path }: Written): string | undefined {
  if (!isText || path.includes('body') || !/(?<!\\|:)\\n/.test(raw)) return undefined;
  return `\\n in ${short(raw)} is shown as it is. For a line break, put the text in double quotes`;
}

export function textTrap(written: Written): string | undefined {
  const { type } = written.node;
  if (type === 'QUOTE_SINGLE') return lineBreak(written);
  if (type !== 'PLAIN') return undefined;
  return (
    invisible(written) ??
    cutAtHash(written) ??
    curlyQuotes(written) ??
    joinedItems(written) ??
    lineBreak(written)
  );
}
