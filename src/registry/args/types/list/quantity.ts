// How many of an item a line asks for.
import type { Line, ListSpec, Reading, Writer } from '../../spec.ts';
import { checkDecimal, fromSteps, LARGEST_DECIMAL, readDecimal, toSteps } from '../decimal.ts';
import { checkInteger, readInteger } from '../integer.ts';

type QuantitySpec = ListSpec['quantity'];
type Quantity = Line['quantity'];

/** The declared bounds hold after merging. Until then, a line must only ask for more than nothing. */
export function ofOneLine(spec: QuantitySpec): QuantitySpec {
  return spec.type === 'integer'
    ? { ...spec, min: 1, max: Number.MAX_SAFE_INTEGER }
    : { ...spec, min: fromSteps(1n, spec.decimals), max: LARGEST_DECIMAL };
}

export function readQuantity(spec: QuantitySpec, typed: string, writer: Writer): Reading {
  return spec.type === 'integer'
    ? readInteger(spec, typed, { ...writer, isLiteral: false })
    : readDecimal(spec, typed, writer);
}

export function checkQuantity(spec: QuantitySpec, value: unknown): Reading {
  return spec.type === 'integer' ? checkInteger(spec, value) : checkDecimal(spec, value);
}

export function addQuantities(spec: QuantitySpec, a: Quantity, b: Quantity): Quantity {
  if (spec.type === 'integer') return Number(a) + Number(b);
  const { decimals } = spec;
  return fromSteps(toSteps(String(a), decimals) + toSteps(String(b), decimals), decimals);
}

export function unitOf(spec: QuantitySpec): string | undefined {
  return spec.type === 'decimal' ? spec.unit : undefined;
}
