// What a prompt and a step-up have in common: the facts that they show, and their expiry.
import { randomBytes } from 'node:crypto';
import { extend } from '../../values/extend.ts';
import { after } from '../../values/time.ts';
import { keysForNew } from '../command/challenge-keys.ts';
import { abandoned } from '../command/conclude.ts';
import { news, type Admitted, type Why } from '../command/next.ts';
import type { Outcome, RunResult, View } from '../command/outcome.ts';
import { factsDigest, type Challenge, type Facts } from '../command/record.ts';
import type { Work } from '../command/work.ts';
import { readFacts } from '../handlers/call-handler.ts';

/** What every challenge of one command shows. */
export type Shown = Pick<Challenge, 'causes' | 'overlaps' | 'facts' | 'sent_by'>;

export async function toShow(
  work: Work,
  { owner, view, sentBy }: Admitted,
  why: Why,
): Promise<Shown | Outcome> {
  const facts: RunResult = view.facts
    ? { ok: true, result: view.facts }
    : await readFacts(work, owner, view);
  if (!facts.ok) return news(abandoned(work, view, 'rejected', facts.reason, facts.result));
  return extend(why, { facts: facts.result as Facts, ...(sentBy && { sent_by: sentBy }) });
}

export function newChallenge(
  { engine, now }: Work,
  { record }: View,
  shown: Shown,
  ttlMs: number,
): Challenge {
  const id = randomBytes(8).toString('base64url');
  const [asked_at, expires_at] = [now.toISOString(), after(now, ttlMs).toISOString()];
  const keys = keysForNew(engine.keyring, record.challenge);
  return extend(shown, { id, asked_at, expires_at, wrong_codes: 0, ...keys });
}

export function evidenceOf(challenge: Challenge): {
  expires_at: string;
  facts_digest: string | undefined;
} {
  return { expires_at: challenge.expires_at, facts_digest: factsDigest(challenge) };
}
