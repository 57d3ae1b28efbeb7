// Cuts `.env` into its statements, so that each has a line number. dotenv reads their values.
import { parse } from 'dotenv';
import { earlierSecret } from './earlier-secret.ts';

interface Written {
  readonly line: number;
  readonly text: string;
}

export interface Assignment extends Written {
  readonly kind: 'assignment';
  readonly name: string;
  readonly value: string;
  /** The value is a secret as earlier releases read it, and dotenv would read another. */
  readonly isReadAsEarlier: boolean;
  /** The mark that encloses the value, if one does. */
  readonly quote: string | undefined;
  /** What follows the value on its last line. */
  readonly rest: string;
}

export type Statement = Assignment | (Written & { readonly kind: 'comment' | 'unreadable' });

const NAME = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:(?=\s))\s*/;
/** Up to a closing mark that ends its line, which may be a later one. */
const QUOTED = /(['"`])(?:\\\1|(?!\1)[^])*\1(?=[^\S\n]*(?:#.*)?$)/my;
const QUOTED_AND_MORE = /^(['"`])(?:(?!\1).)*\1(?!.*\1\s*(?:#.*)?$)/;

function assignmentAt(source: string, start: number, first: Written): Assignment | undefined {
  const [head, name] = NAME.exec(first.text) ?? [];
  if (!head || !name) return undefined;
  const tail = first.text.slice(head.length);
  QUOTED.lastIndex = start + head.length;
  const written =
    (QUOTED.exec(source) ?? QUOTED_AND_MORE.exec(tail))?.[0] ??
    (tail.split('#')[0] ?? '').trimEnd();
  const after = start + head.length + written.length;
  const lineEnd = source.indexOf('\n', after);
  const end = lineEnd < 0 ? source.length : lineEnd;
  const usual = parse(`NAME=${written}`).NAME ?? '';
  const value = earlierSecret(name, source.slice(start + head.length, end)) ?? usual;
  return {
    kind: 'assignment',
    line: first.line,
    text: source.slice(start, end),
    name,
    value,
    isReadAsEarlier: value !== usual,
    quote: /^(['"`])[^]*\1$/.exec(written)?.[1],
    // With no value, the space before a comment is part of the head.
    rest: source.slice(written ? after : start + head.trimEnd().length, end),
  };
}

/** `source` has plain line ends. Empty lines are left out. */
export function statementsOf(source: string): Statement[] {
  const statements: Statement[] = [];
  let [start, next] = [0, 0];
  for (const [index, text] of source.split('\n').entries()) {
    if (start >= next && text.trim()) {
      const written = { line: index + 1, text };
      const kind = text.trimStart().startsWith('#') ? 'comment' : 'unreadable';
      const statement = assignmentAt(source, start, written) ?? { kind, ...written };
      statements.push(statement);
      next = start + statement.text.length;
    }
    start += text.length + 1;
  }
  return statements;
}

/** Of two lines with one name, the later counts. */
export function valuesOf(statements: readonly Statement[]): Record<string, string> {
  return Object.fromEntries(
    statements.flatMap((each) => (each.kind === 'assignment' ? [[each.name, each.value]] : [])),
  );
}
