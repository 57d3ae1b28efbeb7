import type { Caller } from '../access/caller.ts';
import { Authenticators } from '../access/totp.ts';
import { attest } from '../evidence/records.ts';
import { lapse, shared } from './answer.ts';
import { abandoned } from './conclude.ts';
import { lockView } from './confirm.ts';
import { objection, type Outcome } from './outcome.ts';
import { hasLapsed, subjectOf, type CommandRecord } from './record.ts';
import { resume } from './resume.ts';
import type { Work } from './work.ts';

/** The command that a TOTP code is for: the one just shown if that waits for one, or else the newest. */
export async function awaitingTotp(
  work: Work,
  caller: Caller,
  shown?: string | null,
): Promise<CommandRecord | undefined> {
  const open = (await work.commands.awaiting(caller.ids)).filter(
    ({ state }) => state === 'awaiting_step_up',
  );
  const expiry = (record: CommandRecord): string => record.challenge?.expires_at ?? '';
  return (
    open.find(({ id }) => id === shown) ??
    open.sort((a, b) => expiry(b).localeCompare(expiry(a)))[0]
  );
}

export async function answerWithTotp(
  work: Work,
  caller: Caller,
  commandId: string,
  code: string,
): Promise<Outcome> {
  const view = await lockView(work, commandId);
  if (view?.record.state !== 'awaiting_step_up') return objection('nothing_open');
  const { record } = view;
  if (hasLapsed(record, work.now))
    return { kind: 'news', own: true, ...(await lapse(work, view, record.watchers)) };

  const guess = await new Authenticators(work.tx, work.engine.keyring, work.tenant.id).guess(
    caller.ids,
    code,
    work.now,
  );
  if (guess === 'right') {
    attest(work, subjectOf(record, caller.id), 'step_up.passed', { method: 'totp' });
    return shared(work, await resume(work, caller, view));
  }
  attest(work, subjectOf(record, caller.id), 'step_up.refused', { method: 'totp', reason: guess });
  if (guess !== 'locked') return objection(`${guess}_totp`, record.id);
  return shared(work, {
    kind: 'news',
    own: true,
    ...abandoned(work, view, 'rejected', 'totp_locked'),
  });
}
