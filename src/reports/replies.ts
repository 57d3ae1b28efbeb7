// The outbox as auditors and admins see it.
import { replyDigest, type ReplyState, type StoredReply } from '../outbox/replies.ts';
import type { Database } from '../store/database.ts';
import type { Page, PageRequest } from '../store/page.ts';

/** Without its buttons and its confirmation code, which are the recipient's alone. */
export interface ReplyReport {
  readonly id: string;
  readonly actor_id: string;
  readonly text: string;
  /** As in its `reply.queued` record. */
  readonly digest: string;
  /** What went in the place of a prompt that had expired before it could be sent. */
  readonly sent_instead: string | null;
  readonly state: ReplyState;
  readonly error_code: number | null;
  readonly created_at: Date;
}

interface Row extends Omit<ReplyReport, 'text' | 'digest' | 'sent_instead'> {
  readonly message: StoredReply;
  readonly attempted_at: Date | null;
}

const COLUMNS = 'id, actor_id, message, state, error_code, created_at, attempted_at';

function toReport(row: Row): ReplyReport {
  const { id, actor_id, message, state, error_code, created_at, attempted_at } = row;
  const { lapse, masked: text = message.text } = message;
  const lapsed = lapse && attempted_at && new Date(lapse.at) <= attempted_at;
  return {
    id,
    actor_id,
    state,
    error_code,
    created_at,
    text,
    digest: replyDigest(id, text),
    sent_instead: lapsed ? lapse.text : null,
  };
}

export function repliesAbout(
  db: Database,
  tenantId: string,
  command_id: string,
  page: PageRequest,
): Promise<Page<ReplyReport>> {
  const list = { table: 'outbox', columns: COLUMNS, tenantId, exact: { command_id } };
  return db.page(list, page, toReport);
}
