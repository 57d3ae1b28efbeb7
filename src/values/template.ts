import { exactNumber, stringifyExactJson, toExact, toHeld, type Exact } from './exact-json.ts';
import { isList, isObject, valueAt, type Json, type JsonObject } from './json.ts';
import { isMoney, toDecimal } from './money.ts';

const PLACEHOLDER = /\{([A-Za-z_]\w*(?:\.[\w-]+)*)\}/g;

/** The paths that a text names, such as `amount.minor`. */
export function placeholdersIn(text: string): string[] {
  return Array.from(text.matchAll(PLACEHOLDER), ([, path = '']) => path);
}

/** One pass: what a value holds is never read as a placeholder. */
export function fill(text: string, show: (path: string, at: number) => string): string {
  return text.replace(PLACEHOLDER, (_, path: string, at: number) => show(path, at));
}

function isDecimal(value: Json | undefined): value is string {
  return typeof value === 'string' && /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/.test(value);
}

/**
 * The value that a placeholder names. An amount also has `.decimal` and `.number`, and a decimal has
 * `.number`. A value may be given under its whole path.
 */
export function lookUp(values: JsonObject, path: string): Json | undefined {
  if (Object.hasOwn(values, path)) return values[path];
  const steps = path.split('.');
  const owner = valueAt(values, steps.slice(0, -1));
  if (isDecimal(owner) && steps.at(-1) === 'number') return owner;
  const isMajor = steps.at(-1) === 'decimal' || steps.at(-1) === 'number';
  return isMoney(owner) && isMajor ? toDecimal(owner) : valueAt(values, steps);
}

/** A value as text for a machine. */
export function plainText(value: Json | undefined): string {
  if (value === undefined || value === null) return '';
  if (isMoney(value)) return toDecimal(value);
  return typeof value === 'object' ? stringifyExactJson(value) : String(value);
}

/** What a placeholder names, with its JSON type. Only here does `.number` differ from `.decimal`. */
function typedValue(values: JsonObject, path: string): Exact {
  const [value, steps] = [lookUp(values, path), path.split('.')];
  if (value === undefined) return null;
  const owner = valueAt(values, steps.slice(0, -1));
  if (isMoney(owner) && steps.at(-1) === 'number') return exactNumber(toDecimal(owner));
  if (isDecimal(owner) && steps.at(-1) === 'number') return exactNumber(owner);
  return valueAt(toExact(values) as Json, steps) ?? value;
}

function fillExact(template: Json, values: JsonObject): Exact {
  if (isList(template)) return template.map((item) => fillExact(item, values));
  if (isObject(template)) {
    return Object.fromEntries(Object.entries(template).map(([k, v]) => [k, fillExact(v, values)]));
  }
  if (typeof template !== 'string') return template;
  const [only] = placeholdersIn(template);
  if (only && template === `{${only}}`) return typedValue(values, only);
  return fill(template, (path) => plainText(lookUp(values, path)));
}

/** Fills every string of a JSON value. A string that is one placeholder takes its value's type. */
export function fillJson(template: Json, values: JsonObject): Json {
  return toHeld(fillExact(template, values));
}
