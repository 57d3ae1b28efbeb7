// When a stored callback is next worked on, and when it is finished.
import { after, backoff, DAY, HOUR, MINUTE } from '../../values/time.ts';

/** A lookup may lag behind a callback for this long. Even one that changed something may be behind. */
const LAG = MINUTE;
/** A callback may come before the answer that gives us the provider's id. */
const UNKNOWN_FOR = HOUR;
/** The provider has had its 200 and will not send it again, so we outwait an outage of its lookups. */
const UNANSWERED_FOR = DAY;
/** A callback that waited out an outage of ours is not given up at its first try. */
const FEWEST_TRIES = 5;
const SLOWEST = 10 * MINUTE;

/** For each command that a callback names, the time of its last look in milliseconds, or null. */
export type Looks = Readonly<Record<string, number | null>>;

export interface Progress {
  /** Its latest delivery. Some providers send the same bytes for each change, so each is owed a look. */
  readonly received_at: Date;
  readonly looks: Looks;
  readonly tries: number;
}

export type Next =
  { readonly due: Date } | { readonly ending: 'heard' | 'unknown_reference' | 'unanswered' };

function caughtUpAt({ received_at }: Progress): Date {
  return after(received_at, LAG);
}

export function isOwedALook(callback: Progress, commandId: string, now: Date): boolean {
  const [looked = null, caughtUp] = [callback.looks[commandId], caughtUpAt(callback)];
  return looked === null || (now >= caughtUp && looked < caughtUp.getTime());
}

/** What follows a try that began at `began`. */
export function nextFor(callback: Progress, began: Date, now: Date): Next {
  const commands = Object.keys(callback.looks);
  const isUnknown = commands.length === 0;
  // Every callback gets that last try, which also finds an effect whose id we have learnt since.
  const lastTry = began < caughtUpAt(callback) ? caughtUpAt(callback) : null;
  if (!isUnknown && !commands.some((id) => isOwedALook(callback, id, began)))
    return lastTry ? { due: lastTry } : { ending: 'heard' };
  const limit = after(callback.received_at, isUnknown ? UNKNOWN_FOR : UNANSWERED_FOR);
  if (began >= limit && callback.tries >= FEWEST_TRIES)
    return { ending: isUnknown ? 'unknown_reference' : 'unanswered' };
  const rested = after(now, backoff(callback.tries, SLOWEST));
  return { due: lastTry && lastTry < rested ? lastTry : rested };
}
