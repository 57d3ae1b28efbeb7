// The parser says what it expected. This says what the writer did, where the line shows it.
import { isAlias, visit, type Document } from 'yaml';
import { invisibleIn, quoted } from './written.ts';

export interface Fix {
  readonly offset: number;
  readonly fix: string;
}

const FURTHEST = 500;
const VALUE = /^\s*(?:- +)*(?:[\w-]+: +)?(.*)$/;

/** The line with this offset and the one before it, where a mistake often is that shows only here. */
function linesAt(text: string, offset: number): { offset: number; line: string }[] {
  const start = text.lastIndexOf('\n', offset - 1) + 1;
  const starts = start > 1 ? [start, text.lastIndexOf('\n', start - 2) + 1] : [start];
  return starts.map((at) => ({
    offset: at,
    line: text.slice(at, at + FURTHEST).split(/\r?\n/)[0] ?? '',
  }));
}

function characterFix(line: string): string | undefined {
  const invisible = invisibleIn(
    /^[\s\u200b\u2060]*(?:-\s*)?(?:["'\w-]+:.?)?/.exec(line)?.[0] ?? '',
  );
  if (line.startsWith('```')) return 'remove this line, and the ``` at the end, which are Markdown';
  if (invisible) return `the line has ${invisible}; type plain spaces in its place`;
  if (/^ *\t\s*\S/.test(line)) return 'indent with spaces, not tabs';
  return /(?:^|[-:,[{])\s*[“”„‘‚]|^[^"]*"[^"]*”[^"]*$/.test(line)
    ? 'curly quotes are not quotes here; use straight ones (")'
    : undefined;
}

function valueFix(line: string): string | undefined {
  const value = VALUE.exec(line)?.[1]?.trim() ?? '';
  if (/^'.*\p{L}'\p{L}/u.test(value))
    return 'an apostrophe ends a text in single quotes; use double quotes';
  if (/^[[{].*\{[\w.]+\}/.test(value) && !/^\{[\w.]+\}/.test(value))
    return 'inside [ ] or { }, put each text that has a {placeholder} in quotes';
  if (/^(?:\{[\w.]+\}|[*@%`]|\[[^\]]*\] *\p{L})/u.test(value))
    return `put a text that starts with ${value.charAt(0)} in quotes: ${quoted(value)}`;
  return /^[\w-]+: +[^'"[{#][^#]*:(?: |$)/.test(line.replace(/^\s*(?:- +)*/, ''))
    ? `put a text that has a colon in quotes: ${quoted(value)}`
    : undefined;
}

/** Whether the line leaves a `{` or a `[` open, outside quotes and comments. */
function isLeftOpen(line: string): boolean {
  const bare = line.replace(/'[^']*'|"[^"]*"| #.*/g, '');
  return /: +[[{]/.test(bare) && bare.split(/[[{]/).length > bare.split(/[\]}]/).length;
}

function duplicateFix(line: string): string {
  const fix = 'this name is already used above, at the same level; remove or rename one';
  return /^\s*id:/.test(line) ? `${fix}, or start a new command with "- id:"` : fix;
}

/** `*Paid*` is bold on WhatsApp, and an alias to YAML. */
function unknownAliasAt(document: Document): number | undefined {
  const anchors = new Set<string | undefined>();
  let offset: number | undefined;
  visit(document, {
    Node(_, node) {
      if (!isAlias(node)) anchors.add(node.anchor);
      else if (!anchors.has(node.source)) offset ??= node.range?.[0];
    },
  });
  return offset;
}

/** For a document that could not be turned into a value. */
export function fixFor(document: Document, text: string, isJson: boolean): Fix {
  const [error] = document.errors;
  const offset = error?.pos[0] ?? unknownAliasAt(document) ?? 0;
  const lines = linesAt(text, offset);
  const [here = '', before] = [lines[0]?.line, lines[1]];
  if (error?.code === 'DUPLICATE_KEY') return { offset, fix: duplicateFix(here) };
  for (const { offset: start, line } of lines) {
    const fix = isJson && /^ *\t/.test(line) ? undefined : characterFix(line);
    if (fix) return { offset: start, fix };
  }
  if (isJson) return { offset, fix: 'write plain JSON, with no comments and nothing around it' };
  if (error?.code === 'BAD_INDENT' && before && isLeftOpen(before.line))
    return { offset: before.offset, fix: 'close the { or [ that this line opens' };
  if (/^\s*(?:- +)*[\w-]+:[^\s/]/.test(here)) return { offset, fix: 'put a space after the colon' };
  const usual = 'check the indentation, and put text that has { } : or # in quotes';
  return { offset, fix: valueFix(here) ?? usual };
}
