import { decimalsOf, type Money } from '../../values/money.ts';

export const NO_SUCH_AMOUNT = { kind: 'refused', reason: 'amount_not_supported' } as const;

/** Where Stripe counts a currency in other units than ISO 4217 does. */
const STRIPE_DECIMALS: Readonly<Record<string, number>> = { ISK: 2, UGX: 2, MGA: 0 };

/** The amount as Stripe takes it, or `undefined` if it would have to be rounded or guessed. */
export function stripeAmount({ currency, minor }: Money): number | undefined {
  // In small letters, as Stripe writes them, these may already be in Stripe's units: a hundredfold doubt.
  const code = currency.toUpperCase();
  if (code !== currency && code in STRIPE_DECIMALS) return undefined;
  const decimals = decimalsOf(code);
  const shift = (STRIPE_DECIMALS[currency] ?? decimals) - decimals;
  const amount = shift < 0 ? minor / 10 ** -shift : minor * 10 ** shift;
  // Of three decimals, Stripe wants the last to be zero.
  return Number.isSafeInteger(amount) && amount > 0 && (decimals < 3 || amount % 10 === 0)
    ? amount
    : undefined;
}
