// When an effect's next step falls due.
import { after, backoff, DAY, HOUR, MINUTE, SECOND } from '../../values/time.ts';
import type { Effect, Step } from '../effect.ts';

/** Providers forget a key after 24 hours. */
const KEY_LIFE = 23 * HOUR;
const SLOWEST = 10 * MINUTE;

export function then(effect: Effect, step: Step | null, at: Date | null = null): Effect {
  return { ...effect, next_step: step, due_at: at };
}

export function firstSent(effect: Effect): Date {
  return effect.first_sent_at ?? effect.created_at;
}

/** Whether an attempt that starts at this time would end while the provider still knows the key. */
export function isKeyAlive(effect: Effect, at: Date): boolean {
  return after(at, effect.timeout_ms) < after(firstSent(effect), KEY_LIFE);
}

/** Whether no doubtful attempt can still act. */
export function hasSettled({ settles_at }: Effect, at: Date): boolean {
  return settles_at === null || settles_at <= at;
}

export function afterBackoff(effect: Effect, now: Date, atLeast = 0): Date {
  // In the end longer than `settle`, or resending would keep a person from ever resolving it.
  const slowest = Math.max(SLOWEST, 2 * (effect.settle_ms + effect.timeout_ms));
  const tries = Math.max(effect.attempt, effect.lookups + 1);
  return after(now, Math.max(backoff(tries, slowest), Math.min(atLeast, DAY)));
}

/** A payer who has just paid is watching the chat, and a link that is days old is seldom paid. */
export function whenToSeeIfPaid(effect: Effect, now: Date): Date {
  const age = now.getTime() - firstSent(effect).getTime();
  return after(now, age > DAY ? HOUR : Math.min(Math.max(age / 4, SECOND), SLOWEST));
}
