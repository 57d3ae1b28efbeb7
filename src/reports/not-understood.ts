// What people wrote that chat could not read as a command. The text is the inbox's own, so it goes
// when its writer is erased or the message expires.
import { hideSecrets } from '../access/hide-secrets.ts';
import { LONGEST_EXAMPLE } from '../registry/format/fields.ts';
import { collapse, fold } from '../registry/wording/words.ts';
import type { Database } from '../store/database.ts';
import type { Language } from '../values/language.ts';

export const MOST_MESSAGES_READ = 5000;

/** Messages with the same words. The text and the language are the latest one's. */
export interface NotUnderstood {
  readonly text: string;
  readonly language: Language;
  readonly count: number;
  readonly people: number;
  readonly last_at: Date;
}

interface Row {
  readonly text: string;
  readonly language: Language;
  readonly actor_id: string;
  readonly received_at: Date;
}

// A message that its writer has since edited or deleted is left out, as is one too long for an example.
const LATEST = `
  SELECT message #>> '{content,text}' AS text, not_understood_in AS language, actor_id, received_at
  FROM onceward.inbox i
  WHERE tenant_id = $1 AND not_understood_in IS NOT NULL AND received_at > $2
    AND length(message #>> '{content,text}') <= ${LONGEST_EXAMPLE}
    AND NOT EXISTS (SELECT FROM onceward.inbox r
      WHERE r.tenant_id = $1 AND r.actor_id = i.actor_id AND r.retracts = i.message_id)
  ORDER BY received_at DESC, seq DESC LIMIT ${MOST_MESSAGES_READ}`;

function wordsOf(text: string): string {
  return collapse(
    fold(text)
      .replaceAll("'", '')
      .replace(/[^\p{L}\p{M}\p{N}]/gu, ' '),
  );
}

/** The most frequent first, then the latest. A message with no letter in it has no words to list. */
export async function listNotUnderstood(
  db: Database,
  tenantId: string,
  since: Date,
): Promise<NotUnderstood[]> {
  const groups = new Map<string, { latest: Row; writers: string[] }>();
  for (const row of await db.planned<Row>({ text: LATEST, values: [tenantId, since] })) {
    const text = collapse(hideSecrets(row.text));
    if (!/\p{L}/u.test(text)) continue;
    const words = wordsOf(text);
    const group = groups.get(words) ?? { latest: { ...row, text }, writers: [] };
    group.writers.push(row.actor_id);
    groups.set(words, group);
  }
  return [...groups.values()]
    .map(({ latest: { text, language, received_at }, writers }) => ({
      text,
      language,
      count: writers.length,
      people: new Set(writers).size,
      last_at: received_at,
    }))
    .sort((a, b) => b.count - a.count);
}
