// Finding an effect's objects again. Stripe's own search lags by up to an hour, so lists are used.
import type Stripe from 'stripe';
import { valueAt } from '../../values/json.ts';
import { HOUR, SECOND } from '../../values/time.ts';
import type { Inquiry, ProviderCall } from '../provider.ts';

/** `askedAt` is not from Stripe's clock. */
const CLOCK_MARGIN = HOUR;
/** Stripe forgets a key after 24 hours. */
const KEY_LIFE = 24 * HOUR - CLOCK_MARGIN;

/** What Stripe has told us outranks the memo, which a restore can leave naming an unused object. */
export function knownId({ result, memo }: Inquiry<unknown>): string | undefined {
  return [valueAt(result, ['id']), memo].find((id) => typeof id === 'string');
}

/** The parameters of a list that covers all that the effect can have made. */
export function sinceAsked({ askedAt }: ProviderCall<unknown>): {
  created: { gte: number };
  limit: number;
} {
  return { created: { gte: Math.floor((askedAt.getTime() - CLOCK_MARGIN) / SECOND) }, limit: 100 };
}

/** Whether the key of an attempt that a restore made us forget could have expired by `created`. */
export function isPastKeyLife(
  { askedAt }: ProviderCall<unknown>,
  { created }: { created: number },
): boolean {
  return created * SECOND - askedAt.getTime() >= KEY_LIFE;
}

/** Those in a list, through all its pages, that carry the effect's id. */
export async function ownOf<T extends { metadata: Stripe.Metadata | null }>(
  { effectId }: ProviderCall<unknown>,
  list: AsyncIterable<T>,
): Promise<T[]> {
  const own: T[] = [];
  for await (const object of list) if (object.metadata?.effect_id === effectId) own.push(object);
  return own;
}
