// How many of an item a line asks for. A list that takes both counts and measures has a number for a
// count, and for a measure a text with its unit, so that no handler can take `2 kg` for two pieces.
import type { Json } from '../../../../values/json.ts';
import type { DecimalSpec, IntegerSpec, Line, ListSpec, Reading, Writer } from '../../spec.ts';
import { checkDecimal, fromSteps, LARGEST_DECIMAL, readDecimal, toSteps } from '../decimal.ts';
import { checkInteger, readInteger } from '../integer.ts';

type QuantitySpec = ListSpec['quantity'];
type Quantity = Line['quantity'];

export function unitOf(spec: QuantitySpec): string | undefined {
  return spec.type === 'decimal' ? spec.unit : undefined;
}

/** The bounds of a count, in a list that takes measures too. */
export function countOf(spec: QuantitySpec): IntegerSpec | undefined {
  return spec.type === 'decimal' ? spec.count : undefined;
}

/** The quantity of a line that names none, unless the list needs a measure. */
export function oneOf(spec: QuantitySpec): Quantity | undefined {
  if (spec.type === 'integer' || spec.count) return 1;
  return spec.unit === undefined ? '1' : undefined;
}

/** A quantity as a value of a plain type. */
export function plainQuantity<T>(
  spec: QuantitySpec,
  value: T,
): { readonly spec: IntegerSpec | DecimalSpec; readonly value: T | string } {
  if (spec.type === 'integer' || !spec.count) return { spec, value };
  const unit = ` ${spec.unit ?? ''}`;
  return typeof value === 'string' && value.endsWith(unit)
    ? { spec, value: value.slice(0, -unit.length) }
    : { spec: spec.count, value };
}

/** The reverse of `plainQuantity`, for a value and for a bound that it has broken. */
function withUnit(spec: QuantitySpec, reading: Reading): Reading {
  if (!countOf(spec)) return reading;
  const marked = <T>(value: T): T | string =>
    typeof value === 'string' ? `${value} ${unitOf(spec) ?? ''}` : value;
  if ('value' in reading) return { value: marked(reading.value) };
  if ('min' in reading) return { ...reading, min: marked(reading.min) };
  return 'max' in reading ? { ...reading, max: marked(reading.max) } : reading;
}

/** The declared bounds hold after merging. Until then, a line must only ask for more than nothing. */
export function ofOneLine(spec: QuantitySpec): QuantitySpec {
  const count = { type: 'integer', min: 1, max: Number.MAX_SAFE_INTEGER } as const;
  if (spec.type === 'integer') return count;
  const min = fromSteps(1n, spec.decimals);
  return { ...spec, min, max: LARGEST_DECIMAL, ...(spec.count && { count }) };
}

export function readQuantity(spec: QuantitySpec, typed: string, writer: Writer): Reading {
  if (spec.type === 'integer') return readInteger(spec, typed, { ...writer, isLiteral: false });
  const bare = spec.count && readDecimal({ ...spec, unit: undefined, min: '0' }, typed, writer);
  const number = bare && 'value' in bare ? Number(bare.value) : NaN;
  if (spec.count && Number.isInteger(number)) return checkInteger(spec.count, number);
  return withUnit(spec, readDecimal(spec, typed, writer));
}

/** `read` takes a value of a plain type, as a program gives it. */
export function readApiQuantity(
  spec: QuantitySpec,
  given: Json,
  read: (spec: IntegerSpec | DecimalSpec, given: Json) => Reading,
): Reading {
  const plain = plainQuantity(spec, given);
  return withUnit(spec, read(plain.spec, plain.value));
}

export function checkQuantity(spec: QuantitySpec, given: unknown): Reading {
  const { spec: plain, value } = plainQuantity(spec, given);
  return withUnit(
    spec,
    plain.type === 'integer' ? checkInteger(plain, value) : checkDecimal(plain, value),
  );
}

/** `undefined` for a count and a measure, which have no sum. */
export function addQuantities(spec: QuantitySpec, a: Quantity, b: Quantity): Quantity | undefined {
  const [one, other] = [plainQuantity(spec, a), plainQuantity(spec, b)];
  if (one.spec !== other.spec) return undefined;
  if (one.spec.type === 'integer') return Number(a) + Number(b);
  const { decimals } = one.spec;
  const steps = toSteps(String(one.value), decimals) + toSteps(String(other.value), decimals);
  const sum = fromSteps(steps, decimals);
  return countOf(spec) ? `${sum} ${unitOf(spec) ?? ''}` : sum;
}
