// Whether a command may have run before, in commits that a restore or a failover has lost.
import { FORGOTTEN_ATTEMPT, type Effect } from '../../../effects/effect.ts';
import type { LostTime } from '../../../effects/progress/restore.ts';
import { after, DAY, HOUR, isOlder } from '../../../values/time.ts';
import { familyOf, type CommandRecord } from '../record.ts';
import type { Work } from '../work.ts';
import { areAttemptsAtOneThing } from './lineage.ts';

/** Meta redelivers a message for this long. */
const REDELIVERED_FOR = 7 * DAY;
/** An API client is taken to retry a request for this long. */
const RETRIED_FOR = HOUR;

/** When it was first asked for. A retry or an undo has the same effect id whenever that is. */
export async function askedSince(work: Work, record: CommandRecord): Promise<Date> {
  const earlierId = record.undo_of ?? record.retry_origin;
  const earlier = earlierId === null ? undefined : await work.commands.find(earlierId);
  return earlier?.created_at ?? new Date(record.envelope.source.written_at);
}

/** The end of the lost time, for as long as what was written in it may still reach us. */
function lostUntil({ tenant: { restore }, now }: Work): Date | undefined {
  const isRecent = restore && (restore.holding || now <= after(restore.until, REDELIVERED_FOR));
  return isRecent ? new Date(restore.until) : undefined;
}

/** Whether a payment may have been confirmed, or tried again, in the time that a restore lost. */
export async function predatesRestore(work: Work, record: CommandRecord): Promise<boolean> {
  const until = lostUntil(work);
  if (!until || record.envelope.command_kind !== 'I3') return false;
  return (await askedSince(work, record)) <= until;
}

/** Whether an admin has found, since the restore, that an attempt which it put in doubt was not paid. */
async function wasRuledOut(work: Work, record: CommandRecord, until: Date): Promise<boolean> {
  if (record.retry_origin === null && record.undo_of === null) return false;
  for (const other of await work.commands.family(familyOf(record))) {
    if (other.state !== 'failed' || !areAttemptsAtOneThing(other, record)) continue;
    const effect = await work.ledger.ofCommand(other.id);
    if (!effect?.resolved_by || !effect.doubts.includes(FORGOTTEN_ATTEMPT)) continue;
    const resolve = await work.commands.find(effect.resolved_by);
    if (resolve && resolve.created_at > until) return true;
  }
  return false;
}

/** After `onceward restore`: the lost time in which this command's effect may have been sent. */
export async function lostTimeOf(work: Work, record: CommandRecord): Promise<LostTime | undefined> {
  const until = lostUntil(work);
  if (!until || (await wasRuledOut(work, record, until))) return undefined;
  const from = await askedSince(work, record);
  if (from <= until) return { from, until };
  // A request does not say when it was first sent.
  const mayBeRetried = work.tenant.restore?.holding && record.envelope.source.channel === 'api';
  return mayBeRetried ? { from: after(until, -RETRIED_FOR), until } : undefined;
}

/** For a day after a restore, the person may be repeating words whose key we have lost. */
export function isSoonAfterRestore({ tenant: { restore }, now }: Work): boolean {
  return Boolean(restore && (restore.holding || now < after(restore.until, DAY)));
}

/**
 * Nobody announces a failover, but it breaks our connections. So an unsent effect is surely unsent
 * only if all that led to it has happened since they were last broken.
 */
export async function predatesConnection(
  work: Work,
  record: CommandRecord,
  effect: Effect,
): Promise<boolean> {
  const since = work.engine.connectedSince();
  if (effect.updated_at < since) return true;
  if (effect.attempt > 0 || effect.lookups > 0) return false;
  if (record.created_at < since || isOlder(await askedSince(work, record), since)) return true;
  return record.envelope.source.channel === 'api' && record.created_at < after(since, RETRIED_FOR);
}
