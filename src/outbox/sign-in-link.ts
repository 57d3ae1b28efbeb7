// A sign-in link gets its secret for one attempt at sending it, so no stored reply ever holds one.
import { linkSecret, sessionWithSecret } from '../access/sessions.ts';
import { holderOf } from '../engine/command/rights/sessions.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import { SECRET_PLACE, type Reply } from '../whatsapp/reply.ts';

/** While the reply waited, the link may have expired, or the number passed to someone else. */
export function withLinkSecret(
  engine: Engine,
  tenantId: string,
  text: string,
  { id, otherwise }: NonNullable<Reply['signIn']>,
): Promise<Reply> {
  const { keyring } = engine;
  return transact(engine, tenantId, async (work) => {
    // The link's stored hash says which secret it was made under, should that have been rotated since.
    for (const keyId of keyring.ids.toReversed()) {
      const secret = linkSecret(keyring, { tenant_id: tenantId, id }, keyId);
      const link = await sessionWithSecret(work.tx, keyring, secret, work.now);
      if (link && (await holderOf(work, link)))
        return { text: text.replace(SECRET_PLACE, `#sign-in=${secret}`) };
    }
    return { text: otherwise };
  });
}
