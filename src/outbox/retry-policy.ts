// When a reply or a notice that did not go out is tried again. An error of `undefined` is no answer.
import { after, backoff, DAY, HOUR, MINUTE, SECOND } from '../values/time.ts';
import { remedyFor, type MetaError, type Remedy } from '../whatsapp/errors.ts';
import type { Attempted, Claimed } from './replies.ts';

const MOST_FAILURES = 6;
/** At one a minute, about twelve hours. */
const MOST_FAILURES_IN_AN_OUTAGE = 720;
/** Meta now and then says that a window is closed just after the person has written. */
export const TRIES_IN_AN_OPEN_WINDOW = 4;
/** Meta lets one message through to a person in this time. */
const PAIR_INTERVAL = 6 * SECOND;
/** A status may yet show that a send whose answer was lost has arrived. */
const WAIT_FOR_STATUS = 4 * SECOND;
const WAIT_FOR_OPERATOR = 30 * SECOND;
const TEMPLATES_HELD_FOR = 15 * MINUTE;
/** As long as Meta itself keeps trying to reach us. */
export const KEEP_TRYING: number = 7 * DAY;

export type Tried = Pick<
  Claimed,
  'tenant_id' | 'id' | 'attempts' | 'failures' | 'outages' | 'created_at'
>;
export type Postponed = Attempted & Pick<Tried, 'outages'>;

const COUNTED: readonly string[] = ['retry', 'wait_for_person'];

/** What becomes of a reply that did not go out. */
export function postponed(
  tried: Tried,
  remedy: Remedy | 'wait_for_status',
  code: number | null,
  now: Date,
): Postponed {
  const { tenant_id, id, attempts, created_at } = tried;
  const failures = tried.failures + Number(COUNTED.includes(remedy));
  const outages = tried.outages + Number(remedy === 'wait_for_meta');
  const backedOff = backoff(attempts, MINUTE);
  const waits: Partial<Record<typeof remedy, number | false>> = {
    wait_for_status: now < after(created_at, KEEP_TRYING) && Math.max(backedOff, WAIT_FOR_STATUS),
    slow_number: backedOff,
    slow_person: Math.max(backedOff, PAIR_INTERVAL),
    wait_for_meta: outages < MOST_FAILURES_IN_AN_OUTAGE && backedOff,
    retry: failures < MOST_FAILURES && backedOff,
    call_operator: Math.min(2 * backedOff, WAIT_FOR_OPERATOR),
    // The next attempt holds it, unless the person has written lately.
    wait_for_person: failures < TRIES_IN_AN_OPEN_WINDOW ? backoff(failures, MINUTE) : 0,
  };
  const wait = waits[remedy] ?? false;
  const state = wait === false ? 'failed' : 'queued';
  const due_at = after(now, wait || 0);
  return { tenant_id, id, attempts, failures, outages, state, due_at, error_code: code };
}

/** When a template is sent again, or null if that cannot help. */
export function nextTemplate(
  { attempts, created_at }: Tried,
  error: MetaError | undefined,
  now: Date,
): Date | null {
  const backedOff = backoff(attempts, HOUR);
  const waits: Partial<Record<Remedy, number>> = {
    slow_number: backedOff,
    slow_person: Math.max(backedOff, PAIR_INTERVAL),
    wait_for_meta: backedOff,
    retry: backedOff,
    call_operator: Math.max(backedOff, WAIT_FOR_OPERATOR),
    hold_templates: TEMPLATES_HELD_FOR,
    wait_a_day: DAY,
  };
  const wait = error ? waits[remedyFor(error, 'template')] : Math.max(backedOff, WAIT_FOR_STATUS);
  return wait === undefined || now >= after(created_at, KEEP_TRYING) ? null : after(now, wait);
}
