// IDS VIII: takes the key of a new command, or finds the command that answers for it.
import type { Caller } from '../../access/caller.ts';
import { admit } from '../../protocol/admission.ts';
import { linksOf } from '../../protocol/envelope.ts';
import { fingerprintOf, keyOf } from '../../protocol/key.ts';
import { cameToNothing } from '../../protocol/lifecycle.ts';
import { after, earliest, SECOND } from '../../values/time.ts';
import { expire } from '../command/conclude.ts';
import { familyOf, hasLapsed, type CommandRecord } from '../command/record.ts';
import { endIfTargetChanged } from '../command/target.ts';
import { viewOf, type Work } from '../command/work.ts';
import { endIfRedone } from '../handlers/end-key.ts';

/** A message that gets its turn later than this was held up somewhere. */
const PROMPT_WITHIN = 3 * SECOND;

/**
 * A resend that was written inside the window is one, however late it is delivered. WhatsApp gives
 * only the second, so order of arrival decides within it. A late arrival says nothing of that order,
 * and gets the earliest time that it may have: in doubt it is a duplicate.
 */
function judgedAt({ now, writtenAt }: Work): Date {
  if (now > after(writtenAt, PROMPT_WITHIN)) return writtenAt;
  return earliest(now, after(writtenAt, SECOND)) ?? now;
}

/** IDS VIII: how a draft stands to a live command, as if both had one sender and the same links. */
export function compare(
  work: Work,
  draft: CommandRecord,
  holder: CommandRecord,
): ReturnType<typeof admit> {
  const { effective_actor_id } = holder.envelope;
  const args = { ...draft.envelope.args, ...linksOf(holder.envelope) };
  const fingerprint = fingerprintOf({ ...draft.envelope, effective_actor_id, args });
  return admit(fingerprint, holder, judgedAt(work));
}

/**
 * A retry or a repeat is the same words, so it answers for them until its own window ends. One with
 * the draft's own note comes first: a second invoice that is sent again is that one's duplicate.
 */
async function liveRetryOrRepeat(
  work: Work,
  draft: CommandRecord,
  holder: CommandRecord,
  isHolderLive: boolean,
): Promise<CommandRecord | undefined> {
  if (draft.family_id !== null) return undefined;
  const live = (await work.commands.family(familyOf(holder))).filter(
    (other) =>
      other.holds_key &&
      other.undo_of === null &&
      !hasLapsed(other, work.now) &&
      compare(work, draft, other) !== 'first_seen',
  );
  const same = live.filter((other) => compare(work, draft, other) === 'duplicate_replayed');
  const hasNotFailed = ({ state }: CommandRecord): boolean => !cameToNothing(state);
  const found =
    same.findLast(hasNotFailed) ?? (isHolderLive ? same.at(-1) : live.findLast(hasNotFailed));
  return found && work.commands.lock(found.id);
}

/** The command that answers for the holder's key. If there is none, the key is freed. */
async function liveHolder(
  work: Work,
  draft: CommandRecord,
  holder: CommandRecord,
): Promise<CommandRecord | undefined> {
  if (hasLapsed(holder, work.now)) {
    expire(work, await viewOf(work, holder));
    return undefined;
  }
  const decision = compare(work, draft, holder);
  if (decision !== 'first_seen' && (await endIfTargetChanged(work, holder))) return undefined;
  if (decision === 'duplicate_replayed') return holder;
  const isLive = decision === 'conflict_rejected';
  const found =
    (await liveRetryOrRepeat(work, draft, holder, isLive)) ?? (isLive ? holder : undefined);
  if (!found) work.commands.save({ ...holder, holds_key: false }, work.now);
  return found;
}

/** The draft's key under each id that its sender had before. */
function formerKeys(caller: Caller, { envelope }: CommandRecord): string[] {
  const formerIds = envelope.effective_actor_id === caller.id ? caller.ids.slice(1) : [];
  return formerIds.map((effective_actor_id) => keyOf({ ...envelope, effective_actor_id }));
}

async function liveUnder(
  work: Work,
  keys: readonly string[],
  draft: CommandRecord,
): Promise<CommandRecord | undefined> {
  for (const holder of keys.length > 0 ? await work.commands.lockHolders(keys) : []) {
    const live = await liveHolder(work, draft, holder);
    if (live) return live;
  }
  return undefined;
}

async function takeKey(
  work: Work,
  caller: Caller,
  draft: CommandRecord,
): Promise<CommandRecord | undefined> {
  const former = await liveUnder(work, formerKeys(caller, draft), draft);
  if (former) return former;
  for (;;) {
    const holder = await work.commands.reserve(draft);
    const live = holder && (await liveHolder(work, draft, holder));
    if (!holder || live) return live;
  }
}

async function unlessRedone(
  work: Work,
  find: () => Promise<CommandRecord | undefined>,
): Promise<CommandRecord | undefined> {
  const ended = new Set<string>();
  for (;;) {
    const live = await find();
    if (!live || ended.has(live.id) || !(await endIfRedone(work, live))) return live;
    ended.add(live.id);
  }
}

/** Takes the draft's key, or returns the live command that has it, under any id of this person. */
export function reserve(
  work: Work,
  caller: Caller,
  draft: CommandRecord,
): Promise<CommandRecord | undefined> {
  return unlessRedone(work, () => takeKey(work, caller, draft));
}

/** The live command that `reserve` would return. It stays locked, and no key is taken. */
export function liveCommandFor(
  work: Work,
  caller: Caller,
  draft: CommandRecord,
): Promise<CommandRecord | undefined> {
  const keys = [...formerKeys(caller, draft), draft.idempotency_key];
  return unlessRedone(work, () => liveUnder(work, keys, draft));
}
