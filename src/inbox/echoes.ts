// Takes in what the business sent from the WhatsApp Business app. It opens no window.
import { identify } from '../access/directory.ts';
import { lockTakeover } from '../access/takeovers.ts';
import { answeredInApp } from '../conversation/takeover/lifecycle.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import { replyDigest } from '../outbox/replies.ts';
import type { ExpiringRows } from '../store/delete-expired.ts';
import { earliest } from '../values/time.ts';
import type { InboundEcho } from '../whatsapp/inbound.ts';
import { storedId } from './messages.ts';

export const ECHOES: ExpiringRows = { table: 'echoes', column: 'received_at' };

/** It needs no turn: it must quiet the bot ahead of the person's messages that already wait for theirs. */
export function recordEcho(engine: Engine, tenantId: string, echo: InboundEcho): Promise<void> {
  const { recipient: address, type, text, originalId } = echo;
  const id = storedId(echo.id);
  return transact(engine, tenantId, async (work) => {
    const { tx, now } = work;
    // First, so that a redelivery makes no new actor for someone who has been erased.
    const known = await tx.query(
      'SELECT FROM onceward.echoes WHERE tenant_id = $1 AND message_id = $2',
      [tenantId, id],
    );
    if (known.length > 0) return;
    const writtenAt = earliest(echo.writtenAt, now) ?? now;
    const [addressed] = await identify(tx, tenantId, [{ address, writtenAt }], now);
    const person = addressed && (await lockTakeover(work, addressed.actor.id));
    if (!person) return;
    const stored = await tx.query(
      `INSERT INTO onceward.echoes (tenant_id, message_id, actor_id, kind, original_id, text, written_at, received_at)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING RETURNING 1`,
      [tenantId, id, person.id, type, originalId && storedId(originalId), text, writtenAt, now],
    );
    // A deletion says nothing that the person could answer.
    if (stored.length > 0 && type !== 'revoke')
      await answeredInApp(work, person, writtenAt, replyDigest(id, text ?? ''));
  });
}
