import { isObject } from './json.ts';

/** An amount in whole minor units of an ISO 4217 currency: `{ currency: 'USD', minor: 2550 }`. */
export type Money = { readonly currency: string; readonly minor: number };

/** Whether money comes into the business, or goes out of it. */
export const DIRECTIONS = ['in', 'out'] as const;
export type Direction = (typeof DIRECTIONS)[number];

// From ISO 4217, not from Intl: stored keys depend on these, and Intl's data changes with Node.
const DECIMALS: Readonly<Record<number, string>> = {
  0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF',
  3: 'BHD IQD JOD KWD LYD OMR TND',
  4: 'CLF UYW',
};

export function decimalsOf(currency: string): number {
  return [0, 3, 4].find((decimals) => DECIMALS[decimals]?.includes(currency)) ?? 2;
}

export function isMoney(value: unknown): value is Money {
  return isObject(value) && typeof value.currency === 'string' && Number.isSafeInteger(value.minor);
}

/** The amount as a plain decimal, such as `25.50`. */
export function toDecimal({
  currency,
  minor,
}: {
  readonly currency: string;
  readonly minor: number | bigint;
}): string {
  const decimals = decimalsOf(currency);
  const digits = String(minor < 0 ? -minor : minor).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const fraction = decimals > 0 ? `.${digits.slice(point)}` : '';
  return `${minor < 0 ? '-' : ''}${digits.slice(0, point)}${fraction}`;
}

/** Reads a plain decimal. `undefined` when it is none, or would have to be rounded. */
export function fromDecimal(decimal: string, currency: string): Money | undefined {
  const [, whole, fraction = ''] = /^(\d+)(?:\.(\d+))?$/.exec(decimal) ?? [];
  const decimals = decimalsOf(currency);
  if (whole === undefined || fraction.length > decimals) return undefined;
  const minor = Number(whole + fraction.padEnd(decimals, '0'));
  return Number.isSafeInteger(minor) ? { currency, minor } : undefined;
}
