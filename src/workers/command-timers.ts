import { observeUnanswered } from '../engine/admit/duplicate-evidence.ts';
import { lapse } from '../engine/command/conclude.ts';
import { unlessTampered } from '../engine/command/monitoring/alerts.ts';
import { audienceOf, hasLapsed } from '../engine/command/record.ts';
import {
  lockView,
  tellAll,
  transact,
  update,
  type Engine,
  type Work,
} from '../engine/command/work.ts';
import { after, MINUTE } from '../values/time.ts';

async function runDueTimers(work: Work, commandId: string): Promise<void> {
  let view = await lockView(work, commandId);
  if (!view) return;
  const { record } = view;
  work.span.join(record);

  if (hasLapsed(record, work.now)) {
    // Whoever lets their own prompt lapse needs no message about it. Whoever waits for others does.
    view = await lapse(
      work,
      view,
      record.state === 'awaiting_approval' ? audienceOf(record) : record.watchers,
    );
  }
  if (record.remind_at && record.remind_at <= work.now) {
    view = update(work, view, { remind_at: null });
    await tellAll(work, [record.actor_id], { kind: 'slow', ...view });
  }
  const minuteIsOver = record.duplicates && after(record.duplicates.since, MINUTE) <= work.now;
  if (minuteIsOver) observeUnanswered(work, view.record);
  update(work, view, minuteIsOver ? { duplicates: null } : {});
}

/** Does for one command what time alone has brought about. */
export function runTimers(engine: Engine, tenantId: string, commandId: string): Promise<void> {
  return unlessTampered(engine, tenantId, commandId, () =>
    transact(engine, tenantId, (work) => runDueTimers(work, commandId)),
  );
}
