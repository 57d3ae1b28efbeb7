// A quantity with decimals. It is text from first to last, and never a float.
import { fold } from '../../wording/words.ts';
import { numberTokens, readCount, readWordedNumber } from '../everyday/worded-number.ts';
import { figureOf, type Figure } from '../figure.ts';
import { localeOf, type Locale } from '../locale.ts';
import { asciiForms, askWhich, UNREADABLE } from '../reading.ts';
import type { DecimalSpec, Reading, Writer } from '../spec.ts';
import { classifyUnit } from '../units.ts';

export const MOST_DECIMALS = 9;
export const LARGEST_DECIMAL = '999999999999999';
const MAX_LENGTH = 120;

const PLAIN = /^(?<sign>-?)(?<whole>\d{1,120})(?:\.(?<fraction>\d{1,120}))?$/;
const HALF = /^(?:(?:a )?half(?: an?)?|mei[oa]|medi[oa])$/;
const AND_A_HALF = / (?:and a half|e mei[oa]|y medi[oa])$/;

/** `01.50` as `1.5`. `undefined` unless it is digits, with at most a sign and a point. */
function canonicalDecimal(plain: string): string | undefined {
  const { sign = '', whole, fraction = '' } = PLAIN.exec(plain)?.groups ?? {};
  if (whole === undefined) return undefined;
  const kept = fraction.replace(/0+$/, '');
  const digits = whole.replace(/^0+(?=\d)/, '') + (kept && `.${kept}`);
  return digits === '0' ? digits : sign + digits;
}

function decimalsIn(value: string): number {
  return value.split('.')[1]?.length ?? 0;
}

/** A canonical decimal as a whole number of its smallest steps, for exact sums and comparisons. */
export function toSteps(value: string, decimals: number): bigint {
  const [whole = '', fraction = ''] = value.split('.');
  return BigInt(whole + fraction.padEnd(decimals, '0'));
}

export function fromSteps(steps: bigint, decimals: number): string {
  const digits = String(steps < 0n ? -steps : steps).padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const plain = `${steps < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}0`;
  return canonicalDecimal(plain) ?? plain;
}

/** Takes a plain decimal, as a program writes it. */
export function plainDecimal({ decimals, min, max }: DecimalSpec, plain: string): Reading {
  const value = canonicalDecimal(plain);
  if (value === undefined) return UNREADABLE;
  if (decimalsIn(value) > decimals) return { problem: 'too_many_decimals', decimals };
  const steps = toSteps(value, decimals);
  if (steps < toSteps(min, decimals)) return { problem: 'too_small', min };
  return steps > toSteps(max, decimals) ? { problem: 'too_large', max } : { value };
}

export function checkDecimal(spec: DecimalSpec, value: unknown): Reading {
  const isCanonical = typeof value === 'string' && canonicalDecimal(value) === value;
  return isCanonical ? plainDecimal(spec, value) : UNREADABLE;
}

function numberIn(text: string, { decimals }: DecimalSpec, writer: Writer): Figure | undefined {
  const { language } = writer;
  const figure = figureOf(text.replace(/^(?=[.,]\d)/, '0'), decimals, localeOf(writer));
  if (figure) return figure;
  if (HALF.test(text)) return { plain: '0.5' };
  if (AND_A_HALF.test(text)) {
    const whole = readCount(numberTokens(text.replace(AND_A_HALF, '')), language);
    return whole === undefined ? undefined : { plain: `${whole}.5` };
  }
  const worded = readWordedNumber(numberTokens(text), language);
  const readings = worded?.values.map(String) ?? [];
  return worded && (worded.isSure ? { plain: readings.join() } : { readings });
}

/** The number without its unit, which may stand before the half: `a kilo and a half`. */
function withoutUnit(text: string, spec: DecimalSpec): { number: string; isOtherUnit: boolean } {
  const half = AND_A_HALF.exec(text)?.[0] ?? '';
  const words = text
    .slice(0, text.length - half.length)
    .replace(/(?<=^[\d.,' ]*\d)(?=[^\d.,' ])/, ' ')
    .split(' ');
  for (const at of words.keys()) {
    const whose = classifyUnit(words.slice(at).join(' '), spec);
    if (whose === 'none' || (at === 0 && !half)) continue;
    const count = words.slice(0, at).join(' ');
    return {
      number: (/^(?:an?)?$/.test(count) ? '1' : count) + half,
      isOtherUnit: whose !== 'own',
    };
  }
  return { number: text, isOtherUnit: false };
}

export function readDecimal(spec: DecimalSpec, typed: string, writer: Writer): Reading {
  const text = asciiForms(typed);
  // Folding would make digits of `½`, and join those around an invisible character. `m²` is a unit.
  const isUnsafe = /(?<!\p{L})\p{No}|[\p{Default_Ignorable_Code_Point}\n]/u.test(text);
  if (text.length > MAX_LENGTH || isUnsafe) return UNREADABLE;

  const sign = /^-[\d.,]/.test(text) ? '-' : '';
  const { number, isOtherUnit } = withoutUnit(fold(text.slice(sign.length)), spec);
  const figure = numberIn(number, spec, writer);
  if (!figure) return UNREADABLE;
  if (isOtherUnit) return spec.unit ? { problem: 'other_unit', unit: spec.unit } : NO_UNIT;
  if ('plain' in figure) return plainDecimal(spec, sign + figure.plain);
  return askWhich(figure.readings.flatMap((each) => canonicalDecimal(sign + each) ?? []));
}

const NO_UNIT: Reading = { problem: 'no_unit' };

export function showDecimal({ unit }: DecimalSpec, value: string, locale: Locale): string {
  // `1,234` may mean about one or over a thousand, so it is never written where it would be asked about.
  const isInCode = typeof locale === 'string';
  const padded =
    (locale === 'es' || !isInCode) && /^-?[1-9]\d{0,2}\.\d{3}$/.test(value) ? `${value}0` : value;
  const number = padded.replace('.', isInCode ? (locale === 'en' ? '.' : ',') : locale.point);
  return unit === undefined ? number : `${number} ${unit}`;
}
