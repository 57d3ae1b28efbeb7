import { closest, distance } from 'fastest-levenshtein';
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  Parser,
  type Document,
} from 'yaml';
import { z } from 'zod';
import { isTooDeep, MAX_DEPTH, valueAt, type Json } from '../values/json.ts';
import { FILE, type RegistryFile } from './format/file.ts';
import type { Source } from './languages/file.ts';
import type { Path, Problem, Report } from './problem.ts';
import { fixFor } from './yaml/syntax-errors.ts';
import { limitTraps } from './yaml/limit-traps.ts';
import { MOST_TRAPS, trapsIn } from './yaml/traps.ts';

export interface ParsedFile {
  readonly name: string;
  readonly content: RegistryFile;
  readonly report: Report;
}

/** Where the path leads in the text, or the nearest place above that is written there. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && key.value === step)
      : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const written = pair?.key ?? node;
    if (!isNode(written)) break;
    offset = written.range?.[0] ?? offset;
  }
  return offset;
}

/** `payout.send: idempotency.window`, which says more than `commands[3]`. */
function placeOf(value: Json, path: Path): string {
  const id = path[0] === 'commands' && valueAt(value, ['commands', String(path[1]), 'id']);
  const parts =
    typeof id === 'string' ? [id, z.core.toDotPath(path.slice(2))] : [z.core.toDotPath(path)];
  return parts.map((part) => part && `${part}: `).join('');
}

/** Whether one path leads to the other, or through it. */
function isAt(one: Path, other: Path): boolean {
  return one.every((step, index) => index >= other.length || String(step) === String(other[index]));
}

const TOO_DEEP = `It nests deeper than ${MAX_DEPTH} levels`;

const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  array: 'a list, such as [a, b]',
  object: 'a map of names and values',
  record: 'a map of names and values',
  boolean: 'true or false',
};

function advice(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      if (issue.expected === 'string' && ['number', 'boolean'].includes(typeof issue.input))
        return 'write text; put it in quotes';
      return issue.input === undefined
        ? 'is missing; add it'
        : `write ${KINDS[issue.expected] ?? 'a number'}`;
    case 'invalid_value':
      return `use one of ${issue.values.join(', ')}`;
    case 'invalid_key':
      return issue.issues[0]?.message;
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      const guess = closest(issue.keys[0] ?? '', known) as string | undefined;
      const near = guess && issue.keys.length === 1 && distance(guess, issue.keys[0] ?? '') <= 2;
      return `is not a field here; ${near ? `did you mean ${guess}?` : `use only ${known.join(', ')}`}`;
    }
    default:
      return undefined;
  }
}

/** Stops reading as soon as it knows: the parser would take long over such a file, then overflow. */
export function nestsFarTooDeep(text: string): boolean {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.length > 2 * MAX_DEPTH) return true;
  }
  return false;
}

/**
 * Reads one YAML or JSON file. Its problems go into `problems`, as do those given to its `report`
 * later.
 */
export function parseSource(name: string, text: string, problems: Problem[]): Source | undefined {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => Math.max(lineCounter.linePos(offset).line, 1);
  const note = (offset: number, message: string): void => {
    problems.push({ file: name, line: lineAt(offset), message });
  };
  if (nestsFarTooDeep(text)) {
    note(0, TOO_DEEP);
    return undefined;
  }
  const document = parseDocument(text, {
    lineCounter,
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
  });
  const [error] = document.errors;
  let value: Json = {};
  try {
    if (error) throw error;
    // Enough for 1,000 commands to use several anchors each, and too few for an alias bomb.
    value = (document.toJS({ maxAliasCount: 10_000 }) as Json) ?? {};
    if (isTooDeep(value)) throw new Error(TOO_DEEP);
  } catch (thrown) {
    const { offset, fix } = fixFor(document, text, /\.json$/i.test(name));
    note(offset, `${(thrown as Error).message}; ${fix}`);
    return undefined;
  }

  const limits = limitTraps(value)
    .slice(0, MOST_TRAPS)
    .map((trap) => ({ ...trap, offset: offsetOf(document, trap.path) }));
  const found = [...trapsIn(document, text), ...limits].slice(0, MOST_TRAPS);
  const traps = found.map(({ offset, message }) => ({ file: name, line: lineAt(offset), message }));
  const unexplained = new Set(found);
  const report: Report = (path, message) => {
    note(offsetOf(document, path), placeOf(value, path) + message);
    // A trap at that place is the likely cause, and warnings are not shown beside problems.
    for (const trap of unexplained)
      if (isAt(trap.path, path) && unexplained.delete(trap)) note(trap.offset, trap.message);
  };
  return { name, value, traps, report, lineOf: (path) => lineAt(offsetOf(document, path)) };
}

export function parseFile({ name, value, report }: Source): ParsedFile | undefined {
  const { data, error: invalid } = FILE.safeParse(value, { error: advice });
  for (const issue of invalid?.issues ?? []) {
    const keys = issue.code === 'unrecognized_keys' ? issue.keys.map((key) => [key]) : [[]];
    for (const key of keys) report([...issue.path, ...key], issue.message);
  }
  return data && { name, content: data, report };
}
