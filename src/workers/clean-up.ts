// Deletes expired rows, a few at a time. Nothing that is still in progress expires.
import { EXPIRED_ANSWERS } from '../access/requests.ts';
import { EXPIRED_SESSIONS } from '../access/sessions.ts';
import { tenantIds } from '../access/tenants.ts';
import { FINISHED_CALLBACKS } from '../effects/callbacks/stored.ts';
import { EXPIRED_WORDINGS } from '../engine/command/wordings.ts';
import type { Engine } from '../engine/command/work.ts';
import { expireFiles } from '../engine/files/removal.ts';
import { ECHOES } from '../inbox/echoes.ts';
import { HANDLED_MESSAGES } from '../inbox/messages.ts';
import { forgetContents } from '../outbox/notifications/rows.ts';
import { FINISHED_REPLIES } from '../outbox/replies.ts';
import { FINISHED_JOBS } from '../people/sync/jobs.ts';
import { deleteExpired, ROWS_AT_A_TIME, type ExpiringRows } from '../store/delete-expired.ts';
import { after, DAY } from '../values/time.ts';
import { releaseExpiredKeys } from './expired-keys.ts';

/** Far longer than Meta redelivers for. */
const KEEP_MESSAGES = 30 * DAY;
/** As long as the key that names one. */
const KEEP_JOBS = 30 * DAY;
/** Far longer than providers retry for. */
const KEEP_CALLBACKS = 30 * DAY;

/** Resolves to whether more is waiting. Any number of replicas may do this at once. */
export async function cleanUp(engine: Engine, keepRepliesMs: number): Promise<'more' | 'idle'> {
  const { db, clock } = engine;
  const expiring: [ExpiringRows, keptMs: number][] = [
    [HANDLED_MESSAGES, KEEP_MESSAGES],
    [ECHOES, KEEP_MESSAGES],
    [FINISHED_REPLIES, keepRepliesMs],
    [EXPIRED_ANSWERS, 0],
    [EXPIRED_SESSIONS, 0],
    [EXPIRED_WORDINGS, 0],
    [FINISHED_JOBS, KEEP_JOBS],
    [FINISHED_CALLBACKS, KEEP_CALLBACKS],
  ];
  const counts: number[] = [];
  for (const [rows, keptMs] of expiring)
    counts.push(await deleteExpired(db, rows, after(clock.now(), -keptMs)));
  counts.push(await forgetContents(db, after(clock.now(), -keepRepliesMs)));
  counts.push(await expireFiles(engine));
  for (const tenantId of await tenantIds(db))
    counts.push(await releaseExpiredKeys(engine, tenantId));
  return counts.some((count) => count > ROWS_AT_A_TIME / 2) ? 'more' : 'idle';
}
