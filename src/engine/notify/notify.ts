// Queues a notification, once for each person and key.
import { actorsByAlias, findActor, holdActor, type Actor } from '../../access/actors.ts';
import { actorForPhone, aliasesOf } from '../../access/directory.ts';
import { attest } from '../../evidence/records.ts';
import { hasStopped } from '../../protocol/chat/consent.ts';
import { UNSENT_STATES } from '../../protocol/chat/notification.ts';
import type { Sql } from '../../store/sql.ts';
import { timedUuid } from '../../values/ids.ts';
import { after, MINUTE } from '../../values/time.ts';
import type { Work } from '../command/work.ts';
import type { NotifyStatus } from '../handler-api.ts';
import type { NotifyRequest } from './request.ts';

/** To one person. Meta lets a burst of 45 through, and their replies need some of that. */
export const NOTIFY_RATE = { most: 30, within: 10 * MINUTE } as const;

/** All that decides what becomes of a request. */
export interface Situation {
  /** Undefined if nobody has that id or phone. */
  readonly person: Actor | undefined;
  /** The notification that holds the key. One that was suppressed or given up has freed it. */
  readonly holder:
    { readonly id?: string; readonly fingerprint: string; readonly isUnsent: boolean } | undefined;
  /** How many count against their rate. */
  readonly recent: number;
}

/** Why nothing of that category may go to this person now, if that is so. */
export function whyNotTo(
  person: Actor,
  category: 'utility' | 'marketing',
): 'unreachable' | 'opted_out' | undefined {
  if (!person.active || !(person.phone ?? person.user_id)) return 'unreachable';
  const refusesIt = category === 'marketing' && hasStopped(person, 'marketing');
  return refusesIt || hasStopped(person) ? 'opted_out' : undefined;
}

export function decide(
  { definition, to, fingerprint }: NotifyRequest,
  { person, holder, recent }: Situation,
): NotifyStatus {
  if (holder) return holder.fingerprint === fingerprint ? 'duplicate' : 'conflict';
  if (!person && 'id' in to) return 'unreachable';
  const hindrance = person && whyNotTo(person, definition.category);
  return hindrance ?? (recent < NOTIFY_RATE.most ? 'queued' : 'rate_limited');
}

export async function findRecipient(
  sql: Sql,
  tenantId: string,
  to: NotifyRequest['to'],
): Promise<Actor | undefined> {
  if ('id' in to) return findActor(sql, tenantId, to.id);
  const found = await actorsByAlias(sql, tenantId, aliasesOf({ ...to, user_id: null }));
  return found.find(({ phone }) => phone === to.phone) ?? found[0];
}

export async function situationOf(
  sql: Sql,
  { tenant, now }: Work,
  person: Actor | undefined,
  keyDigest: string,
): Promise<Situation> {
  if (!person) return { person, holder: undefined, recent: 0 };
  const theirs = 'FROM onceward.notifications WHERE tenant_id = $1 AND actor_id = ANY($2)';
  const [row] = await sql.query<{ holder: Situation['holder'] | null; recent: number }>(
    `SELECT (SELECT count(*)::int ${theirs} AND created_at > $4) AS recent,
       (SELECT json_build_object('id', id, 'fingerprint', fingerprint, 'isUnsent', state = ANY($5)) ${theirs}
          AND key_digest = $3 AND state NOT IN ('suppressed', 'failed')
          ORDER BY state = ANY($5), seq LIMIT 1) AS holder`,
    [
      tenant.id,
      [person.id, ...person.former_ids],
      keyDigest,
      after(now, -NOTIFY_RATE.within),
      UNSENT_STATES,
    ],
  );
  return { person, holder: row?.holder ?? undefined, recent: row?.recent ?? 0 };
}

/** Until the transaction ends, nobody else can notify, merge or erase them. */
export async function lockRecipient(
  work: Work,
  to: NotifyRequest['to'],
): Promise<Actor | undefined> {
  const { tx, tenant } = work;
  const known = await ('id' in to
    ? findActor(tx, tenant.id, to.id)
    : actorForPhone(work, to.phone));
  if (!known) return undefined;
  const person = await holdActor(tx, tenant.id, known.id);
  await tx.lock(`notify/${tenant.id}/${person.id}`);
  return person;
}

/** Who asks for it: an API token, or the handler of a person's command. */
export interface Notifier {
  readonly actorId: string;
  readonly commandId: string | null;
}

/** `id` is that of the notification that holds the key, if one does. */
export async function notify(
  work: Work,
  by: Notifier,
  request: NotifyRequest,
): Promise<{ readonly status: NotifyStatus; readonly id?: string | undefined }> {
  const { tx, tenant, now, engine } = work;
  const { definition, values, keyDigest, fingerprint, at, until } = request;
  const person = await lockRecipient(work, request.to);
  const situation = await situationOf(tx, work, person, keyDigest);
  const status = decide(request, situation);
  if (!person || status === 'duplicate' || status === 'conflict')
    return { status, id: situation.holder?.id };

  const subject = { actor_id: person.id, command_id: by.commandId };
  const { name } = definition;
  if (status !== 'queued') {
    const data = { notification_id: null, name, reason: status };
    attest(work, subject, 'notification.suppressed', data);
    return { status };
  }
  const id = timedUuid(now);
  const content = JSON.stringify(engine.notifications.word(work, person, definition, values));
  const [state, dueAt] = at && at > now ? ['scheduled', at] : ['queued', now];
  await tx.query(
    `INSERT INTO onceward.notifications
       (tenant_id, id, actor_id, command_id, name, key_digest, fingerprint, content, created_at,
        state, due_at, expires_at)
     VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12)`,
    [
      tenant.id,
      id,
      person.id,
      by.commandId,
      name,
      keyDigest,
      fingerprint,
      content,
      now,
      state,
      dueAt,
      until,
    ],
  );
  attest(work, subject, 'notification.queued', { notification_id: id, name, by_id: by.actorId });
  tx.afterCommit(() => engine.notifications.wake({ tenant_id: tenant.id, actor_id: person.id }));
  return { status, id };
}
