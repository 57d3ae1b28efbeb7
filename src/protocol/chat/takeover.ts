// When a person's conversation is with staff, and so which of their messages are meant for a human.
import { isOlder } from '../../values/time.ts';

export const STARTERS = ['person', 'handler', 'console', 'app'] as const;

/** `called`: it is asked for, and staff have yet to be told. `waiting`: they are, and none has come. */
export type TakeoverState = 'called' | 'waiting' | 'open' | 'ended';

type Span = readonly [since: string, until: string];

/** A person's latest takeover, with what must be remembered of those before. It is stored, so it may only widen. */
export interface Takeover {
  readonly state: TakeoverState;
  readonly started_by: (typeof STARTERS)[number];
  /** The command whose handler asked for it. */
  readonly command_id: string | null;
  readonly since: string;
  /** When it is next looked at, or when it ended. */
  readonly until: string;
  /** The token that last took it over or answered. */
  readonly staff_id: string | null;
  readonly answered_at: string | null;
  /** When the person last wrote something that was left to staff. */
  readonly heard_at: string | null;
  /** No bare answer reaches a question from before this. */
  readonly closed_at: string | null;
  /** Newest first. A message may be handled long after it was written. */
  readonly earlier: readonly Span[];
  /** When staff were told of this person, since they last answered them. */
  readonly calls: readonly string[];
}

const MOST_SPANS = 10;

type Stored = Takeover | null | undefined;

export function isLive(
  takeover: Stored,
): takeover is Takeover & { state: Exclude<TakeoverState, 'ended'> } {
  return Boolean(takeover && takeover.state !== 'ended');
}

export function later(one: string | null, other: string | null): string | null {
  return one === null || (other !== null && other > one) ? other : one;
}

function spansOf(takeover: Stored): Span[] {
  if (!takeover) return [];
  const { since, until, earlier } = takeover;
  return isLive(takeover) || since === until ? [...earlier] : [[since, until], ...earlier];
}

/** Whether a message was written while staff had the conversation. */
export function covers(takeover: Stored, writtenAt: Date, receivedAt: Date): boolean {
  if (!takeover) return false;
  if (isLive(takeover) && !isOlder(writtenAt, takeover.since)) return true;
  // WhatsApp's times are whole seconds, so within the last one the order of arrival decides.
  return spansOf(takeover).some(
    ([since, until]) =>
      !isOlder(writtenAt, since) && (isOlder(writtenAt, until) || receivedAt < new Date(until)),
  );
}

export function isUnanswered({ heard_at, answered_at }: Takeover): boolean {
  return heard_at !== null && (answered_at === null || heard_at > answered_at);
}

/** A takeover that staff know nothing of yet, and that is due at once. */
export function begun(before: Stored, started_by: Takeover['started_by'], at: Date): Takeover {
  const since = at.toISOString();
  return {
    state: 'called',
    started_by,
    command_id: null,
    since,
    until: since,
    staff_id: null,
    answered_at: null,
    heard_at: null,
    closed_at: before?.closed_at ?? null,
    earlier: spansOf(before).slice(0, MOST_SPANS),
    calls: before?.calls ?? [],
  };
}

export function ended(takeover: Takeover, at: Date, now: Date): Takeover {
  const closed_at = later(takeover.closed_at, now.toISOString());
  return { ...takeover, state: 'ended', until: at.toISOString(), closed_at };
}

/** For two actors that proved to be one person. */
export function merged(one: Stored, other: Takeover): Takeover {
  if (!one) return other;
  const isFirst = isLive(one) === isLive(other) ? one.until >= other.until : isLive(one);
  const [kept, rest] = isFirst ? [one, other] : [other, one];
  return {
    ...kept,
    since: isLive(rest) && rest.since < kept.since ? rest.since : kept.since,
    closed_at: later(kept.closed_at, rest.closed_at),
    earlier: [...kept.earlier, ...spansOf(rest)]
      .sort(([a], [b]) => (a < b ? 1 : -1))
      .slice(0, MOST_SPANS),
  };
}
