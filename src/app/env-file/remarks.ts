// Where `.env` is read otherwise than its writer meant. A remark never shows a value, nor any part
// of a line that cannot be read: either may be a secret.
import { distance } from 'fastest-levenshtein';
import { canHaveFile } from '../settings/read.ts';
import { KNOWN_NAMES } from '../settings/schema.ts';
import { valuesOf, type Assignment, type Statement } from './lines.ts';

const MOST_REMARKS = 20;
/** A shorter name is near too many of other programs'. */
const SHORTEST_GUESSED = 10;
/** But for the joiner, which is part of many an emoji. */
const INVISIBLE = /(?!\u200d)[\p{Cf}\u00a0\u202f]/u;

function isOurs(name: string): boolean {
  return KNOWN_NAMES.includes(name) || canHaveFile(name.replace(/_FILE$/, ''));
}

/** The setting that a name which is none of ours is a slip for. */
export function meantBy(name: string): string | undefined {
  if (isOurs(name)) return undefined;
  const upper = name.toUpperCase().replace(/[.-]/g, '_');
  if (upper.length < SHORTEST_GUESSED) return undefined;
  if (isOurs(upper)) return upper;
  return [...KNOWN_NAMES, ...KNOWN_NAMES.map((known) => `${known}_FILE`)].find(
    (known) => Math.abs(known.length - upper.length) <= 2 && distance(known, upper) <= 2,
  );
}

/** A setting that has become part of another's value. */
export function swallowedBy({ value, rest }: Assignment): string | undefined {
  const text = value + (rest.trimStart().startsWith('#') ? '' : rest);
  return KNOWN_NAMES.find((known) =>
    known.length < SHORTEST_GUESSED
      ? new RegExp(`\\s${known}=`).test(text)
      : text.includes(`${known}=`),
  );
}

function aboutValue(assignment: Assignment): string | undefined {
  const { name, value, quote, rest } = assignment;
  const swallowed = swallowedBy(assignment);
  if (swallowed)
    return `runs into ${swallowed}, which is therefore not set; close any quote, and give each setting its own line`;
  if (assignment.isReadAsEarlier)
    return 'has a quote or a backslash that dotenv reads otherwise, so it is read as earlier releases read it; to be rid of this, rotate to a secret of letters and digits';
  if (/^[“”„‘’‚«»]|[“”‘’«»]$/.test(value) && (!quote || isOurs(name)))
    return `has a curly quote, which is read as part of its value; use a straight one (") or none`;
  if (!quote && /^['"`]/.test(value))
    return 'has a quote that is never closed, and is read as part of its value; close or remove it';
  if (!quote && rest.startsWith('#'))
    return 'is cut at #, which starts a comment; put the value in quotes, or a space before a comment';
  if (quote && /^\s*[^\s#]/.test(rest))
    return 'has text after its closing quote, which is left out; move the quote, or remove the text';
  if (!isOurs(name)) return undefined;
  if (INVISIBLE.test(value.trim()))
    return 'has an invisible character in its value; type or paste the value again';
  if (
    quote === '"' &&
    /\\[nr]/.test(assignment.text) &&
    /_(?:FILE|DIR|BIN|REGISTRY|HANDLERS)$/.test(name)
  )
    return 'has \\n or \\r in double quotes, which is read as a line break; use single quotes';
  if (quote !== "'" && /\$\{\w+[^\s}]{0,200}\}|^\$\(|^\$[A-Z_]+$/.test(value))
    return 'refers to a variable or a command, which is not filled in; write the value itself';
  return undefined;
}

function unreadable(text: string): string {
  const name = KNOWN_NAMES.find((known) => new RegExp(`\\b${known}\\b`).test(text));
  const line = name ? `the line with ${name}` : 'this line';
  const fix = /\p{Cf}/u.test(text)
    ? 'it has an invisible character, so type it again'
    : 'write NAME=value on one line, or start a comment with #';
  return `${line} cannot be read, and is left out; ${fix}`;
}

/** Each as `.env:3: what is wrong; the fix`. */
export function remarksOn(statements: readonly Statement[]): string[] {
  const values = valuesOf(statements);
  const earlier = new Map<string, Assignment>();
  const remarks: string[] = [];
  for (const statement of statements) {
    const note = (message: string): void => void remarks.push(`.env:${statement.line}: ${message}`);
    if (statement.kind === 'unreadable') note(unreadable(statement.text));
    if (statement.kind !== 'assignment') continue;

    const { name, value } = statement;
    const [problem, meant, before] = [aboutValue(statement), meantBy(name), earlier.get(name)];
    if (problem) note(`${name} ${problem}`);
    if (meant && value && !values[meant]) note(`${name} is not a setting; did you mean ${meant}?`);
    if (!meant && value && name.startsWith('ONCEWARD_') && !isOurs(name))
      note(`${name} is not a setting; .env.example lists them all`);
    if (before?.value && before.value !== value)
      note(
        `${name} is ${value ? 'set again' : 'emptied'}, so line ${before.line} does not count; remove one of them`,
      );
    earlier.set(name, statement);
  }
  const more = remarks.length - MOST_REMARKS;
  return more > 0 ? [...remarks.slice(0, MOST_REMARKS), `.env: and ${more} more`] : remarks;
}
