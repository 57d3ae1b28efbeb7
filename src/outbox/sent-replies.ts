// What the outbox remembers of a person's chat: what they were shown, and what they were asked.

import type { Question, Topic } from '../protocol/chat/question.ts';
import type { Sql } from '../store/sql.ts';
import { isUuid } from '../values/ids.ts';
import type { Json } from '../values/json.ts';

/** An answer that this many questions have overtaken answers none. */
const LATEST = 20;

interface Row extends Omit<SentReply, 'topic' | 'since' | 'queuedAt'> {
  readonly question: (Topic & { readonly since?: string }) | null;
  readonly created_at: Date;
}

// A reply in flight counts as sent: its answer can arrive before Meta's own is recorded.
const COLUMNS = `seq, question, created_at, command_id AS "commandId", message_id AS "messageId",
  CASE WHEN state NOT IN ('held', 'failed') AND (error_code IS NULL OR state <> 'queued') THEN attempted_at END AS "sentAt"`;

export interface WhichReply {
  readonly id?: string;
  readonly messageId?: string | undefined;
}

export interface KeptOffers {
  readonly offers: Json;
  readonly sentAt: Date;
}

/** The replies to one person, under any of their ids. */
export class SentReplies {
  readonly #sql: Sql;
  readonly #whose: readonly [tenantId: string, actorIds: readonly string[]];

  constructor(sql: Sql, tenantId: string, actorIds: readonly string[]) {
    this.#sql = sql;
    this.#whose = [tenantId, actorIds];
  }

  async lastShown(): Promise<string | null> {
    return (await this.#newest('command_id IS NOT NULL', 1))[0]?.commandId ?? null;
  }

  asked(commandId?: string): Promise<SentReply[]> {
    return commandId === undefined
      ? this.#newest('question IS NOT NULL', LATEST)
      : this.#newest('question IS NOT NULL AND command_id = $3', 1000, commandId);
  }

  async withMessageId(id: string): Promise<SentReply | undefined> {
    return (
      await this.#newest(
        '(command_id IS NOT NULL OR question IS NOT NULL) AND message_id = $3',
        1,
        id,
      )
    )[0];
  }

  /** What one reply offered: the one with our id or WhatsApp's, or else the newest that asked anything. */
  async offers({ id, messageId }: WhichReply): Promise<KeptOffers | undefined> {
    if (id !== undefined && !isUuid(id)) return undefined;
    const named = id ?? messageId;
    const only = named === undefined ? '' : `AND ${id ? 'id' : 'message_id'} = $3`;
    const [row] = await this.#sql.query<KeptOffers>(
      `SELECT newest.* FROM unnest($2::text[]) AS a (actor), LATERAL (
         SELECT seq, message -> 'offers' AS offers, coalesce(attempted_at, created_at) AS "sentAt"
         FROM onceward.outbox WHERE tenant_id = $1 AND actor_id = a.actor AND question IS NOT NULL ${only}
         ORDER BY seq DESC LIMIT 1) newest
       ORDER BY seq DESC LIMIT 1`,
      named === undefined ? [...this.#whose] : [...this.#whose, named],
    );
    return row?.offers ? row : undefined;
  }

  async #newest(where: string, limit: number, ...values: readonly string[]): Promise<SentReply[]> {
    const rows = await this.#sql.query<Row>(
      `SELECT newest.* FROM unnest($2::text[]) AS a (id), LATERAL (
         SELECT ${COLUMNS} FROM onceward.outbox WHERE tenant_id = $1 AND actor_id = a.id AND ${where}
         ORDER BY seq DESC LIMIT ${limit}) newest
       ORDER BY seq DESC LIMIT ${limit}`,
      [...this.#whose, ...values],
    );
    return rows.map(({ question, created_at, commandId, messageId, sentAt }) => {
      const since = new Date(question?.since ?? created_at);
      return { topic: question, commandId, messageId, since, queuedAt: created_at, sentAt };
    });
  }
}

/** A reply in the outbox, as far as answers and quotes are concerned. */
export interface SentReply extends Pick<Question, 'commandId' | 'messageId' | 'since' | 'sentAt'> {
  readonly topic: Topic | null;
  readonly queuedAt: Date;
}
