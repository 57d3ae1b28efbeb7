import { LINKS } from '../../protocol/envelope.ts';
import type { Language, Translated } from '../../values/language.ts';
import { decimalsOf, fromDecimal } from '../../values/money.ts';
import { own } from '../../values/own.ts';
import { DAY_DEFAULTS } from '../args/day-defaults.ts';
import { checkArg, readArg } from '../args/read.ts';
import type { ArgSpec, BooleanSpec, DecimalSpec, EnumSpec, Hours, ListSpec } from '../args/spec.ts';
import { yesOrNo } from '../args/types/boolean.ts';
import { LONGEST_WORDS, sourceOf } from '../args/types/choice.ts';
import { fromSteps, LARGEST_DECIMAL, plainDecimal, toSteps } from '../args/types/decimal.ts';
import { MEGABYTE } from '../args/types/file.ts';
import type { Arg } from '../command.ts';
import { DAYS, type ArgDeclaration } from '../format/args.ts';
import { below, type Report } from '../problem.ts';
import { fold } from '../wording/words.ts';

/** Placeholders of these names mean something else. */
const RESERVED = [...LINKS, 'result', 'note', 'original', 'command_id', 'effect_id', 'actor_id'];

/** Text that names no language is in the registry's own. */
export function translate<T extends string | unknown[]>(
  written: T | Translated<T>,
  language: Language,
): Translated<T> {
  return typeof written === 'string' || Array.isArray(written) ? { [language]: written } : written;
}

export function mapValues<A, B>(
  map: Readonly<Record<string, A>>,
  change: (value: A, name: string) => B,
): Record<string, B> {
  return Object.fromEntries(
    Object.entries(map).map(([name, value]) => [name, change(value, name)]),
  );
}

/** A number in the registry, in minor units if it is an amount of `currency`. */
export function quantity(written: string, currency: string | undefined, report: Report): number {
  const value = currency ? fromDecimal(written, currency)?.minor : Number(written);
  if (value !== undefined && Number.isSafeInteger(value)) return value;
  report(
    [],
    currency
      ? `write a plain amount with at most ${decimalsOf(currency)} decimals`
      : 'write a whole number',
  );
  return 0;
}

function bounds(
  { min, max, currency }: { min?: string; max?: string; currency?: string },
  report: Report,
): { min: number; max: number } {
  const least =
    min === undefined ? (currency ? 1 : 0) : quantity(min, currency, below(report, 'min'));
  const most =
    max === undefined ? Number.MAX_SAFE_INTEGER : quantity(max, currency, below(report, 'max'));
  if (least > most) report(['max'], 'is below min; raise it');
  return { min: least, max: most };
}

function decimalSpec(
  declared: Extract<ArgDeclaration, { type: 'decimal' }>,
  report: Report,
): DecimalSpec {
  const { type, decimals = 2, unit, unit_aliases: unitAliases = [] } = declared;
  const widest = {
    type,
    decimals,
    unit,
    unitAliases,
    min: `-${LARGEST_DECIMAL}`,
    max: LARGEST_DECIMAL,
  };
  const bound = (field: 'min' | 'max', otherwise: string): string => {
    const reading = plainDecimal(widest, declared[field] ?? otherwise);
    if ('value' in reading && typeof reading.value === 'string') return reading.value;
    report([field], `write a plain number with at most 15 digits and ${decimals} decimals`);
    return otherwise;
  };
  const [min, max] = [bound('min', fromSteps(1n, decimals)), bound('max', LARGEST_DECIMAL)];
  if (toSteps(min, decimals) > toSteps(max, decimals)) report(['max'], 'is below min; raise it');
  if (unit === undefined && unitAliases.length > 0)
    report(['unit_aliases'], 'needs a unit; add one');
  return { ...widest, min, max };
}

function hoursOf({ min = '00:00', max = '23:59' }: Partial<Hours>): Hours {
  return { min, max };
}

function booleanSpec(
  { type, aliases: { yes = [], no = [] } = {} }: Extract<ArgDeclaration, { type: 'boolean' }>,
  report: Report,
): BooleanSpec {
  const aliases = [
    ...yes.map((words) => [fold(words), true] as const),
    ...no.map((words) => [fold(words), false] as const),
  ];
  const meanings = new Map(aliases);
  for (const [words, value] of aliases) {
    if ((yesOrNo(words) ?? meanings.get(words)) !== value)
      report(['aliases'], `"${words}" would mean both yes and no; remove it from one`);
  }
  return { type, aliases };
}

function checkEnum({ values, aliases, labels }: EnumSpec, report: Report): void {
  if (values.length === 0) report(['values'], 'list at least one value');
  for (const [field, map] of Object.entries({ aliases, labels })) {
    for (const value of Object.keys(map).filter((name) => !values.includes(name))) {
      report([field, value], `is not a value; put it under one of ${values.join(', ')}`);
    }
  }
  const meanings = new Map<string, string>();
  for (const value of values) {
    for (const word of [
      value,
      ...(own(aliases, value) ?? []),
      ...Object.values(own(labels, value) ?? {}),
    ]) {
      const other = meanings.get(fold(word)) ?? value;
      if (other !== value)
        report(['values'], `"${word}" would mean both ${other} and ${value}; rename one`);
      meanings.set(fold(word), value);
    }
  }
}

function specOf(declared: ArgDeclaration, language: Language, report: Report): ArgSpec {
  switch (declared.type) {
    case 'money':
      return { type: 'money', currency: declared.currency, ...bounds(declared, report) };
    case 'integer':
      return { type: 'integer', ...bounds(declared, report) };
    case 'decimal':
      return decimalSpec(declared, report);
    case 'date':
      return { type: 'date', ...(declared.future && { future: true }) };
    case 'time':
      return { type: 'time', ...hoursOf(declared) };
    case 'datetime': {
      const { type, days = DAYS, future = false } = declared;
      const open = DAYS.flatMap((day, number) => (days.includes(day) ? [number] : []));
      return { type, ...hoursOf(declared), days: open, future };
    }
    case 'boolean':
      return booleanSpec(declared, report);
    case 'id':
      return { type: 'id', prefix: declared.prefix?.toUpperCase() };
    case 'enum': {
      const { values, aliases = {} } = declared;
      const labels = mapValues(declared.labels ?? {}, (label) =>
        translate<string>(label, language),
      );
      const spec = { type: 'enum', values, aliases, labels } as const;
      checkEnum(spec, report);
      return spec;
    }
    case 'list':
      return listSpecOf(declared, language, report);
    case 'text':
      return { type: 'text', maxLength: declared.max_length ?? 500 };
    case 'choice':
      return { type: 'choice', source: declared.source, maxLength: LONGEST_WORDS };
    case 'file': {
      const { type, accept = ['image', 'pdf'], max_mb = 10 } = declared;
      return { type, accept: [...new Set(accept)], maxBytes: Math.round(max_mb * MEGABYTE) };
    }
    default:
      return { type: declared.type };
  }
}

function listSpecOf(
  { of, quantity = { type: 'integer' }, max_lines = 20, cart }: ArgDeclaration & { type: 'list' },
  language: Language,
  report: Report,
): ListSpec {
  const item = of.type === 'text' ? { max_length: 80, ...of } : of;
  const counted = { ...(quantity.type === 'integer' && { min: '1' }), max: '99', ...quantity };
  const count = quantity.type === 'decimal' && quantity.max_count;
  if (count && quantity.unit === undefined)
    report(['quantity', 'max_count'], 'needs a unit, which tells a measure from a count; add one');
  return {
    type: 'list',
    of: specOf(item, language, below(report, 'of')) as ListSpec['of'],
    quantity: {
      ...(specOf(counted, language, below(report, 'quantity')) as ListSpec['quantity']),
      ...(count && { count: { type: 'integer', min: 1, max: count } }),
    },
    maxLines: max_lines,
    ...(cart && { takesCart: true }),
  };
}

function defaultOf(spec: ArgSpec, written: string, report: Report): Arg['fallback'] {
  if (spec.type === 'date' && DAY_DEFAULTS.has(written)) return written;
  // Not as a person's words would be: any other default must not depend on a language or on the day.
  const reading = ['money', 'date', 'time', 'datetime'].includes(spec.type)
    ? checkArg(spec, spec.type === 'money' ? fromDecimal(written, spec.currency) : written)
    : readArg(spec, written, {
        language: 'en',
        phone: null,
        today: '2000-01-01',
        isLiteral: true,
      });
  if ('value' in reading) return reading.value;
  report(['default'], `is not a valid ${spec.type} here; correct it`);
  return undefined;
}

export function compileArg(
  name: string,
  declared: ArgDeclaration,
  language: Language,
  report: Report,
): Arg {
  if (RESERVED.includes(name)) report([], 'is a reserved name; choose another');
  const spec = specOf(declared, language, report);
  const written = 'default' in declared ? declared.default : undefined;
  if (written !== undefined && sourceOf(spec) !== undefined)
    report(['default'], 'a choice has none; remove it, or write required: false');
  const optional = declared.required === false ? null : undefined;
  return {
    ...spec,
    fallback: written === undefined ? optional : defaultOf(spec, written, report),
    label: declared.label === undefined ? undefined : translate<string>(declared.label, language),
    ask: declared.ask === undefined ? undefined : translate<string>(declared.ask, language),
  };
}
