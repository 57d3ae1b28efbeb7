// What a record holds of a payment, so that a sheet can be checked against it. Sealed records depend
// on every byte that is hashed here. Fixed vectors pin them: change nothing.
import { digest } from '../values/digest.ts';
import type { Json } from '../values/json.ts';
import type { Money } from '../values/money.ts';

/** 128 bits, since every payment stores two. */
const short = (value: unknown): string => digest(value).slice(0, 32);

/** Text without what spreadsheets add or lose: a leading `'`, `="…"`, and what cannot be seen. */
export function cellText(text: string | null): string {
  const bare = (text ?? '')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\s\p{Cc}\uFFFE\uFFFF]+/gu, ' ')
    .replace(/^[' ]+/, '')
    .trimEnd();
  return bare.startsWith('="') ? bare.replace(/^[=" ']+|[" ]+$/g, '') : bare;
}

/** No record holds it, and it goes with the request at an erasure. A payee may be a person. */
export function saltOf(effectId: string, request: Json): string {
  return short([effectId, request]);
}

export interface SealedTerms {
  readonly amount: Money | null;
  readonly payee: string | null;
  readonly target: string | null;
}

export function paymentDigest(salt: string, { amount, payee, target }: SealedTerms): string {
  return short([salt, amount?.currency, amount?.minor, cellText(payee), cellText(target)]);
}

export function referenceDigest(effectId: string, reference: string | null): string | null {
  const text = cellText(reference);
  return text === '' ? null : short([effectId, text]);
}
