// A sign-in link gets its secret for one attempt at sending it, so no stored reply ever holds one.
import { linkSecret, sessionWithSecret } from '../access/sessions.ts';
import { holderOf } from '../engine/command/sessions.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import { SECRET_PLACE, type Reply } from '../whatsapp/reply.ts';

/** While the reply waited, the link may have expired, or the number passed to someone else. */
export function withLinkSecret(
  engine: Engine,
  tenantId: string,
  text: string,
  { id, otherwise }: NonNullable<Reply['signIn']>,
): Promise<Reply> {
  const secret = linkSecret(engine.keyring, { tenant_id: tenantId, id });
  return transact(engine, tenantId, async (work) => {
    const link = await sessionWithSecret(work.tx, engine.keyring, secret, work.now);
    const isGood = link && (await holderOf(work, link));
    return { text: isGood ? text.replace(SECRET_PLACE, `#sign-in=${secret}`) : otherwise };
  });
}
