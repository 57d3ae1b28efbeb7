// IDS IX: a duplicate is answered from the original, and runs nothing.
import { counted } from '../../protocol/chat/tally.ts';
import { storyFor } from '../command/history/standing.ts';
import type { Duplicate } from '../command/next.ts';
import type { Outcome } from '../command/outcome.ts';
import { ANSWERED_DUPLICATES, audienceOf } from '../command/record.ts';
import { update, type Work } from '../command/work.ts';
import { observe, observeUnanswered } from './duplicate-evidence.ts';

const MOST_WATCHERS = 50;

/** The command's lock is held. */
export async function replay(work: Work, { caller, view, via }: Duplicate): Promise<Outcome> {
  const { record } = view;
  const duplicates = counted(record.duplicates, work.now);
  if (duplicates.count === 1) observeUnanswered(work, record);

  const known = audienceOf(record).some((id) => caller.ids.includes(id));
  const joins = via === 'resend' && !known && record.watchers.length < MOST_WATCHERS;
  const seen = update(work, view, {
    duplicates,
    watchers: joins ? [...record.watchers, caller.id] : record.watchers,
  });
  if (duplicates.count > ANSWERED_DUPLICATES) return { kind: 'unanswered_duplicate', ...seen };

  observe(work, caller.id, record, via, 1, true);
  return {
    kind: 'duplicate',
    last: duplicates.count === ANSWERED_DUPLICATES,
    ...(await storyFor(work, caller, seen)),
  };
}
