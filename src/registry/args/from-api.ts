// Arguments that a program sends: canonical, or typed as a person would type them.
import { isDeepStrictEqual } from 'node:util';
import type { Json, JsonObject } from '../../values/json.ts';
import { CORE_LANGUAGES } from '../../values/language.ts';
import { own } from '../../values/own.ts';
import { plainText } from '../../values/template.ts';
import type { Command } from '../command.ts';
import { WEEKDAYS } from './calendar.ts';
import { fallbackOn } from './day-defaults.ts';
import { checkArg, readArg } from './read.ts';
import { UNREADABLE } from './reading.ts';
import type { ArgProblem, ArgSpec, Moment, Reading } from './spec.ts';
import { agreedList, readApiLines } from './types/list/from-api.ts';
import { countOf, unitOf } from './types/list/quantity.ts';

export interface ApiArgProblem {
  readonly arg: string;
  readonly problem:
    ArgProblem['problem'] | 'inexact' | 'missing' | 'unknown' | 'no_such_file' | 'wrong_kind';
  readonly detail: string;
  /** In a list, counted from 1. */
  readonly line?: number;
}

/**
 * An API caller has no language, so a typed value must mean the same in every language that can
 * read it.
 */
function readApiArg(spec: ArgSpec, given: Json, moment: Moment): Reading {
  // Even a canonical one must be read, since its hours, and whether it has passed, depend on the zone.
  const isJudged = spec.type === 'datetime' || (spec.type === 'date' && spec.future);
  const checked = isJudged ? UNREADABLE : checkArg(spec, given);
  // From a program, `10:30` is never half past ten at night.
  if (spec.type === 'time' && checked !== UNREADABLE) return checked;
  if ('value' in checked || (typeof given !== 'string' && typeof given !== 'number'))
    return checked;
  // A decimal's canonical form has a point, so `1.500` from a program is read as `1.501` is.
  const isPlain = spec.type === 'decimal' && /^-?\d+\.\d+$/.test(String(given));
  const languages = typeof given === 'number' || isPlain ? (['en'] as const) : CORE_LANGUAGES;
  const readings = languages
    .map((language) => readArg(spec, String(given), { language, phone: null, ...moment }))
    .filter((reading) => !('problem' in reading) || reading.problem !== 'unreadable');
  if (spec.type === 'list') return agreedList(readings);
  const [first = { problem: 'unreadable' }] = readings;
  const values = readings.flatMap((reading) => ('value' in reading ? [reading.value] : []));
  const agree =
    values.length === 0 || readings.every((reading) => isDeepStrictEqual(reading, first));
  return agree ? first : { problem: 'ambiguous', readings: values };
}

/** As JSON numbers, `1.10` and an id of 20 digits have lost digits, and would name something else. */
function isInexact({ type }: ArgSpec, given: Json): boolean {
  // A double holds any 15 digits exactly.
  if (type === 'decimal' && typeof given === 'number')
    return Number(given.toPrecision(15)) !== given;
  const isQuantity = type === 'money' || type === 'integer';
  return typeof given === 'number' && !isQuantity && !Number.isSafeInteger(given);
}

const EXAMPLES = {
  list: 'an array of { item, quantity }, or text such as "2 aspirin, 1 syrup"',
  money: 'an amount such as "25.50", or { currency, minor }',
  integer: 'a whole number',
  decimal: 'a number such as "1.5"',
  id: 'an id',
  text: 'some text',
  choice: 'an id, or { "search": "some words" }',
  date: 'a date such as "2026-12-21"',
  time: 'a time such as "14:30"',
  datetime: 'a date and time such as "2026-12-21T14:30:00-03:00"',
  boolean: 'true or false',
  file: 'the sha256 of a file that this person has sent, or that was uploaded for them',
  location: '{ latitude, longitude }, with a name and an address if you like',
  phone: 'a phone such as "+12025550123"',
};

function detailOf(spec: ArgSpec, problem: ArgProblem): string {
  const wanted = spec.type === 'enum' ? `one of ${spec.values.join(', ')}` : EXAMPLES[spec.type];
  switch (problem.problem) {
    case 'unreadable':
      return `give ${wanted}`;
    case 'unclear':
    case 'ambiguous':
      return `may mean more than one thing; give ${wanted}`;
    case 'too_many_decimals':
      return `has at most ${problem.decimals} decimals`;
    case 'other_currency':
      return `is in ${problem.currency}`;
    case 'other_unit':
      return `is in ${problem.unit}`;
    case 'no_unit':
      return 'has no unit';
    case 'lacks_date':
    case 'lacks_time':
      return `needs both a date and a time; give ${wanted}`;
    case 'repeated_time':
      return `occurs twice, since the clocks go back; give ${problem.readings.join(' or ')}`;
    case 'skipped_time':
      return 'does not exist, since the clocks go forward';
    case 'has_seconds':
      return 'is in whole minutes';
    case 'outside_hours':
      return `is from ${problem.from} to ${problem.to}, in the tenant's time zone`;
    case 'closed_day':
      return `is on one of ${problem.days.map((day) => WEEKDAYS.en[day]).join(', ')}`;
    case 'past':
      return 'has passed';
    case 'too_small':
      return `is at least ${plainText(problem.min)}`;
    case 'too_large':
      return `is at most ${plainText(problem.max)}`;
    case 'too_many_lines':
      return `has at most ${problem.maxLines} lines`;
    case 'in_line': {
      const { line, part, cause } = problem;
      if (
        spec.type === 'list' &&
        part === 'quantity' &&
        cause.problem === 'unreadable' &&
        countOf(spec.quantity)
      )
        return `line ${line}, quantity: give a count such as 2, or a measure such as "1.5 ${unitOf(spec.quantity) ?? ''}", but not both for one item`;
      const inner = spec.type === 'list' ? spec[part === 'item' ? 'of' : part] : spec;
      return `line ${line}, ${part}: ${detailOf(inner, cause)}`;
    }
    case 'too_long':
      return `has at most ${problem.maxLength} characters`;
  }
}

export function apiProblem(arg: string, spec: ArgSpec, problem: ArgProblem): ApiArgProblem {
  const detail = detailOf(spec, problem);
  return 'cause' in problem
    ? { arg, problem: problem.cause.problem, line: problem.line, detail }
    : { arg, problem: problem.problem, detail };
}

/** One reading, or a problem for each line of a list that has one. */
function readingsOf(
  spec: ArgSpec,
  given: Json,
  read: (spec: ArgSpec, given: Json) => Reading,
): Reading[] {
  if (spec.type !== 'list' || typeof given === 'string') return [read(spec, given)];
  return readApiLines(spec, given, (part, value) =>
    isInexact(part, value) ? { problem: 'unreadable' } : read(part, value),
  );
}

/**
 * The arguments in canonical form, with defaults filled in. They are complete only if `problems` is
 * empty.
 */
export function readApiArgs(
  { args: specs, class: kind }: Command,
  given: JsonObject,
  moment: Moment,
): { readonly args: JsonObject; readonly problems: readonly ApiArgProblem[] } {
  const names = Object.keys(specs);
  const args: Record<string, Json> = {};
  const problems = Object.keys(given)
    .filter((arg) => !names.includes(arg))
    .map((arg): ApiArgProblem => ({
      arg,
      problem: 'unknown',
      detail: `is not an argument; there are: ${names.join(', ') || 'none'}`,
    }));
  for (const [arg, spec] of Object.entries(specs)) {
    const value = own(given, arg) ?? null;
    const readings =
      value === null ? [] : readingsOf(spec, value, (...part) => readApiArg(...part, moment));
    const [reading] = readings;
    if (isInexact(spec, value))
      problems.push({
        arg,
        problem: 'inexact',
        detail: 'may have lost digits as a number; give it in quotes',
      });
    else if (reading && 'value' in reading) args[arg] = reading.value;
    // The engine refuses it, unless it is a late duplicate of a command that came in time.
    else if (reading?.problem === 'past' && reading.meant && kind !== 'I0')
      args[arg] = reading.meant;
    else if (reading)
      problems.push(...readings.map((each) => apiProblem(arg, spec, each as ArgProblem)));
    else if (spec.fallback === undefined)
      problems.push({ arg, problem: 'missing', detail: 'is missing' });
    else args[arg] = fallbackOn(moment.today, spec) ?? null;
  }
  return { args, problems };
}
