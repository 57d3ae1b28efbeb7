import type { Draft, Recent } from '../conversation/chat.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import type { Tally } from '../protocol/chat/tally.ts';
import { upsertInto } from '../store/rows.ts';
import type { Transaction } from '../store/transaction.ts';
import { extend } from '../values/extend.ts';

export interface ChatState {
  /** When a message of theirs last opened the window. A reply that is held watches this. */
  readonly heard_at: string;
  /** The 24-hour window runs from here. */
  readonly last_written_at: string;
  readonly rate: Tally;
  readonly draft: Draft | null;
  /** When they last asked for a change and got no question. No bare answer reaches back past it. */
  readonly moved_on_at: string | null;
  readonly recent: Recent | null;
}

/** A subquery for the state of the actor `$2` of the tenant `$1`, as one JSON value. */
export const CHAT_STATE =
  '(SELECT to_json(c) FROM onceward.conversations c WHERE c.tenant_id = $1 AND c.actor_id = $2)';

const SAVE = upsertInto<Conversation & ChatState>(
  'conversations',
  ['tenant_id', 'actor_id'],
  [],
  ['heard_at', 'last_written_at', 'rate', 'draft', 'moved_on_at', 'recent'],
);

export function saveChatState(tx: Transaction, conversation: Conversation, state: ChatState): void {
  tx.stage(SAVE, extend(conversation, state));
}
