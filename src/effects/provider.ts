import type { ProviderSettings } from '../protocol/provider/settings.ts';
import type { Json } from '../values/json.ts';
import type { Direction } from '../values/money.ts';

/** Where a provider is, and its credentials, from the operator's settings. */
export type Provider = ProviderSettings;

type Result = {
  readonly result?: unknown;
  /** The provider's own id for the effect, by which its callbacks may name it. At most 255 characters. */
  readonly reference?: string | undefined;
};
type Why = { readonly reason?: string };
type Wait = { readonly retryAfterMs?: number | undefined };

/** What a provider says of an effect. "Refused" and "no answer" are never the same thing. */
export type Finding =
  | ({ readonly kind: 'succeeded' } & Result)
  /** Final, and nothing happened. With the reason `reversed`, the money left and has come back. */
  | ({ readonly kind: 'refused' } & Why & Result)
  /** Accepted, but not final. It waits for the payer by default if the command has a `pending_reply`. */
  | ({ readonly kind: 'pending'; readonly waitsFor?: 'payer' | 'provider' | undefined } & Result)
  /** No answer, or none that settles anything. */
  | ({ readonly kind: 'unknown' } & Why & Wait);

export type CallAnswer =
  | Finding
  /** The request surely never left, or was turned away unread. It is safe to send again. */
  | ({ readonly kind: 'unsent' } & Why & Wait);

export type LookupAnswer = Finding | { readonly kind: 'not_found' };

/** One contact with a provider about one effect. No transaction is open during it. */
export interface ProviderCall<Request = Json> {
  /** The same for every attempt. Give it to the provider as its key or reference. */
  readonly effectId: string;
  /** What `prepare` returned. */
  readonly request: Request;
  /** What an earlier attempt gave to `remember`, or null. */
  readonly memo: Json;
  readonly provider: Provider;
  /** When the command was written. Nothing that belongs to it at the provider is older. */
  readonly askedAt: Date;
  /** Milliseconds until the deadline. Send nothing once this is zero: the process may have slept. */
  readonly timeLeft: () => number;
  readonly signal: AbortSignal;
}

export interface Attempt<Request = Json> extends ProviderCall<Request> {
  /** Counts from 1. */
  readonly number: number;
  /** The command has the shield S1: pass `effectId` as the provider's idempotency key. */
  readonly keyed: boolean;
  /**
   * When this attempt began, if no earlier one can have reached the provider. Only then may the request
   * differ from the last, as one that holds an expiry must after an outage.
   */
  readonly freshAt?: Date | undefined;
  /** Commits a note, such as the provider's own id, before the step that moves money. */
  readonly remember: (memo: Json) => Promise<void>;
}

export interface Inquiry<Request = Json> extends ProviderCall<Request> {
  /** What the provider has said of the effect so far, or null if no answer has reached us. */
  readonly result: Json;
  /** `settle` has passed since the call's deadline, so `not_found` will count as failure. */
  readonly final: boolean;
  /** The effect is on record as failed. Close anything that could still be paid. */
  readonly givenUp: boolean;
  /** A restore may have made us forget an attempt, and with it `memo` and `result`. */
  readonly restored: boolean;
}

/** A callback whose signature covers its body. */
export interface SignedCallback {
  /** Its JSON, in which a number too wide for a double is text, or a form's fields. Otherwise null. */
  readonly body: Json;
  readonly text: string;
}

/** What a callback says of one effect, which it names by our `effectId`, its `reference`, or both. */
export type CallbackFinding = Finding & {
  readonly effectId?: string | undefined;
  readonly reference?: string | undefined;
};

/** How to make one kind of effect at a provider, and how to find it there afterwards. */
export interface Operation<Request = Json> {
  /** If it throws, the outcome is unknown. It must not retry by itself. */
  call(attempt: Attempt<Request>): Promise<CallAnswer>;
  lookup?(inquiry: Inquiry<Request>): Promise<LookupAnswer>;
  /** Used only where there is no `lookup`. Returns one finding for each effect that the body describes. */
  readCallback?(callback: SignedCallback): readonly CallbackFinding[];
  /** `lookup` finds the effect even if `memo` was lost. Only then is `not_found` believed after a restore. */
  readonly findsWithoutMemo?: boolean;
  /** Set if it moves money: into the business, or out of it. A command's `payment:` wins over this. */
  readonly direction?: Direction;
}

export type OperationWithLookup<Request> = Required<
  Omit<Operation<Request>, 'readCallback' | 'direction'>
> &
  Pick<Operation<Request>, 'direction'>;
