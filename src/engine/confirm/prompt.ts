import { attest } from '../../evidence/records.ts';
import { abandoned } from '../command/conclude.ts';
import { standingFor } from '../command/history/standing.ts';
import { news, type Admitted, type Why } from '../command/next.ts';
import type { Outcome } from '../command/outcome.ts';
import { subjectOf } from '../command/record.ts';
import { update, type Work } from '../command/work.ts';
import { evidenceOf, newChallenge, toShow } from './challenge.ts';

export async function prompt(work: Work, admitted: Admitted, why: Why): Promise<Outcome> {
  if (work.mayNotAsk) return news(abandoned(work, admitted.view, 'rejected', 'opted_out'));
  const shown = await toShow(work, admitted, why);
  if ('kind' in shown) return shown;
  const { owner, view } = admitted;
  const challenge = newChallenge(work, view, shown, work.engine.confirmTtlMs);
  attest(work, subjectOf(view.record), 'confirmation.requested', evidenceOf(challenge));
  const asked = update(work, view, { state: 'awaiting_confirmation', challenge });
  return { kind: 'news', ...(await standingFor(work, owner, asked)) };
}
