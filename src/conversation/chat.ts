import type { Actor } from '../access/actors.ts';
import type { CallAnswer } from '../effects/provider.ts';
import type { Origin } from '../engine/draft.ts';
import type { NeedsFetch, Outcome } from '../engine/outcome.ts';
import type { Work } from '../engine/work.ts';
import type { ArgValue } from '../registry/args/spec.ts';
import type { Reply } from '../whatsapp/reply.ts';
import type { Reader } from './reader.ts';

export type Args = Readonly<Record<string, ArgValue | null>>;

/** A command that is being put together, one question at a time. */
export interface Draft {
  /** In the ids of the question's buttons, so that those of an earlier question do nothing. */
  readonly id: string;
  readonly command: string;
  readonly args: Args;
  readonly note: string | null;
  /** What is still to be asked; the first is the open question. */
  readonly missing: readonly string[];
  readonly choices: readonly ArgValue[];
  /** When the message that led to it was written: people answer before a slow question arrives. */
  readonly asked_at: string;
  /** By our clock, so that the question to a message that came late can still be answered. */
  readonly expires_at: string;
}

export interface RefusedMessage {
  readonly refusal: 'rate_limited' | 'parked';
  readonly text: string | null;
  readonly written_at: Date;
}

/** What is remembered of one person's chat. */
export interface Memory {
  readonly draft: Draft | null;
  readonly lastShown: () => Promise<string | null>;
  readonly promptedAt: (commandId: string) => Promise<Date | null>;
  readonly commandOf: (messageId: string) => Promise<string | null>;
  readonly refused: (limit: number) => Promise<RefusedMessage[]>;
}

/** One message of one person, being answered. */
export interface Chat {
  readonly work: Work;
  readonly actor: Actor;
  readonly origin: Origin;
  readonly reader: Reader;
  readonly memory: Memory;
  /** What an earlier try of this turn fetched. */
  readonly fetched: CallAnswer | undefined;
}

/** Words of the conversation's own. `draft` is the question that stays open after them. */
export interface Said {
  readonly kind: 'said';
  readonly reply: Reply | undefined;
  readonly draft?: Draft | null;
  /** The command that the reply shows. */
  readonly about?: string;
}

export type Answer = Outcome | Said | NeedsFetch;

export function said(reply: string | Reply, draft?: Draft | null): Said {
  return { kind: 'said', reply: typeof reply === 'string' ? { text: reply } : reply, draft };
}
