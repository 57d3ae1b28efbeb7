// Finds the command that a button's token or a typed code names, and counts wrong codes.
import type { Caller } from '../../access/caller.ts';
import { readToken } from '../../access/tokens.ts';
import { attest } from '../../evidence/records.ts';
import { isOfItsTime } from '../command/challenge-keys.ts';
import { abandoned } from '../command/conclude.ts';
import { codeOf } from '../command/history/standing.ts';
import { news } from '../command/next.ts';
import { objection, type Outcome, type View } from '../command/outcome.ts';
import { openChallenge, subjectOf, type CommandRecord } from '../command/record.ts';
import { lockView, update, type Work } from '../command/work.ts';
import { tellWatchers, type Given } from './answer.ts';

const MOST_WRONG_CODES = 5;
/** How far back a code that is sent twice still finds its command, and gets the replay. */
const RECENT = 20;

/** A locked command, and the answer that was given to it. */
export interface Named {
  readonly view: View;
  readonly given: Given;
}

export async function namedByToken(
  work: Work,
  caller: Caller,
  token: string,
): Promise<Named | undefined> {
  const { keyring } = work.engine;
  for (const actorId of caller.ids) {
    const claims = readToken(keyring, { tenantId: work.tenant.id, actorId }, token);
    const view = claims && (await lockView(work, claims.commandId));
    if (
      claims &&
      view?.record.idempotency_key === claims.key &&
      isOfItsTime(keyring, claims, view.record.challenge)
    )
      return {
        view,
        given: { verb: claims.answer, via: 'button', challengeId: claims.challengeId },
      };
  }
  return undefined;
}

export function refuseToken(work: Work, caller: Caller): Outcome {
  attest(work, { actor_id: caller.id }, 'confirmation.refused', { reason: 'invalid_token' });
  return objection('invalid_token');
}

async function openPrompts(work: Work, caller: Caller): Promise<CommandRecord[]> {
  const awaiting = await work.commands.awaiting(caller.ids);
  return awaiting.filter(({ state }) => state === 'awaiting_confirmation');
}

/** `several`: two open prompts happen to have this code. */
export async function namedByCode(
  work: Work,
  caller: Caller,
  code: string,
): Promise<Named | 'several' | undefined> {
  const fits = (record: CommandRecord): boolean =>
    record.challenge !== null && codeOf(work, record) === code;
  const [open, another] = (await openPrompts(work, caller)).filter(fits);
  if (another) return 'several';
  const meant = open ?? (await work.commands.latest(caller.ids, RECENT)).find(fits);
  const view = meant && (await lockView(work, meant.id));
  return view && { view, given: { verb: 'confirm', via: 'code' } };
}

/** A wrong code counts against every open prompt of that person. */
export async function countWrongCode(work: Work, caller: Caller): Promise<Outcome> {
  const open = await openPrompts(work, caller);
  let outcome = objection(open.length > 0 ? 'wrong_code' : 'nothing_open');
  for (const { id } of open) {
    const view = await lockView(work, id);
    const challenge = view && openChallenge(view.record);
    if (!view || !challenge) continue;
    attest(work, subjectOf(view.record), 'confirmation.refused', { reason: 'wrong_code' });
    const wrong_codes = challenge.wrong_codes + 1;
    if (wrong_codes < MOST_WRONG_CODES)
      update(work, view, { challenge: { ...challenge, wrong_codes } });
    else
      outcome = await tellWatchers(
        work,
        news(abandoned(work, view, 'rejected', 'too_many_guesses')),
      );
  }
  return outcome;
}
