// Keeps each person's STOP and START. They come in any order, so the latest by its own time counts.
import { attest, type RecordContext } from '../evidence/records.ts';
import {
  CONSENT_SCOPES,
  hasStopped,
  laterWish,
  type Consent,
  type ConsentScope,
  type Wish,
} from '../protocol/chat/consent.ts';

/** A word in the chat, Meta's `user_preferences`, or the error with which Meta refused a template. */
export type Via = 'chat' | 'preference' | 'refusal';

interface Consenting {
  readonly id: string;
  readonly consent: Consent | null;
}

/** Of the actor with this id, or of the one that it was merged into. */
async function lockConsent(context: RecordContext, id: string): Promise<Consenting> {
  const [row] = await context.tx.query<Consenting & { merged_into: string | null }>(
    'SELECT id, consent, merged_into FROM onceward.actors WHERE tenant_id = $1 AND id = $2 FOR NO KEY UPDATE',
    [context.tenant.id, id],
  );
  if (!row) throw new Error(`The actor ${id} is gone`);
  return row.merged_into ? lockConsent(context, row.merged_into) : row;
}

async function save({ tx, tenant }: RecordContext, id: string, consent: Consent): Promise<void> {
  await tx.query('UPDATE onceward.actors SET consent = $3 WHERE tenant_id = $1 AND id = $2', [
    tenant.id,
    id,
    JSON.stringify(consent),
  ]);
}

/** Resolves to whether those messages are stopped now, which a later wish may have decided. */
export async function recordWish(
  context: RecordContext,
  actorId: string,
  via: Via,
  wish: Wish,
): Promise<boolean> {
  const scope: ConsentScope = via === 'chat' ? 'all' : 'marketing';
  const person = await lockConsent(context, actorId);
  const earlier = person.consent?.[scope];
  // Messages of one second get their turns in the order in which they were written.
  const counting = via === 'chat' && earlier?.at === wish.at ? wish : laterWish(earlier, wish);
  await save(context, person.id, { ...person.consent, [scope]: counting });
  if (counting.stopped !== hasStopped(person, scope)) {
    const type = counting.stopped ? 'consent.withdrawn' : 'consent.restored';
    attest(context, { actor_id: person.id }, type, { scope, via });
  }
  return counting.stopped;
}

/** Call it before `otherId` is marked as merged. Resolves to what then holds for `actorId`. */
export async function mergeConsent(
  context: RecordContext,
  actorId: string,
  otherId: string,
): Promise<Consent | null> {
  const other = await lockConsent(context, otherId);
  let { consent } = await lockConsent(context, actorId);
  for (const scope of CONSENT_SCOPES) {
    const wish = other.consent?.[scope];
    if (wish) consent = { ...consent, [scope]: laterWish(consent?.[scope], wish) };
  }
  if (consent) await save(context, actorId, consent);
  return consent;
}
