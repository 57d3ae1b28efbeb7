// What `.env` says of a database, for when `DATABASE_URL` has turned out not to be set.
import { valuesOf, type Statement } from './lines.ts';
import { meantBy, swallowedBy } from './remarks.ts';

export interface Mention {
  /** Such as `.env:3: DATABASE_URL is commented out`. */
  readonly text: string;
  /** Someone has written an address for Onceward there, so a database may hold its data already. */
  readonly isLostAddress: boolean;
}

const NAME = /^DATABASE_URL(?:_FILE)?$/;
const ADDRESS = /postgres(?:ql)?:\/\//i;
const IN_A_COMMENT = /#[\s#]{0,80}(?:export\s+)?DATABASE_URL(?:_FILE)?\s*=\s*(?!['"]{2})[^\s#]/;

function mentionIn(
  statement: Statement,
  values: Readonly<Record<string, string>>,
): [text: string, isLostAddress: boolean] | undefined {
  const { text } = statement;
  if (statement.kind === 'unreadable' && (/DATABASE.?URL/i.test(text) || ADDRESS.test(text)))
    return ['the line with the database cannot be read', true];
  if (statement.kind === 'assignment') {
    const { name, value, rest } = statement;
    if (NAME.test(name) && value.trim())
      return values[name]?.trim()
        ? [`${name} is overridden by an empty one from outside the file`, false]
        : [`${name} is emptied by a later line`, true];
    if (NAME.test(name)) return [`${name} is empty`, rest.startsWith('#') && ADDRESS.test(rest)];
    const meant = meantBy(name) ?? '';
    // `DATABASE_URI` may be another program's, for another kind of database.
    if (NAME.test(meant))
      return [
        `${name} is not spelt ${meant}`,
        meant.endsWith('_FILE') ? value !== '' : ADDRESS.test(value),
      ];
    if (swallowedBy(statement) && text.includes('DATABASE_URL'))
      return [`DATABASE_URL is read as part of ${name}`, true];
    if (ADDRESS.test(value)) return [`${name} is not read in place of DATABASE_URL`, false];
  }
  if (IN_A_COMMENT.test(text)) return ['DATABASE_URL is commented out', true];
  return text.includes('DATABASE_URL') ? ['DATABASE_URL is only in a comment', false] : undefined;
}

/** The one that tells most. */
export function databaseMention(statements: readonly Statement[]): Mention | undefined {
  const values = valuesOf(statements);
  const mentions = statements.flatMap((statement) => {
    const [text, isLostAddress = false] = mentionIn(statement, values) ?? [];
    const weight = isLostAddress ? 2 : Number(statement.kind !== 'comment');
    return text ? { text: `.env:${statement.line}: ${text}`, isLostAddress, weight } : [];
  });
  return mentions.sort((a, b) => b.weight - a.weight)[0];
}
