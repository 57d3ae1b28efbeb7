// Whether two commands have the same arguments, though an edit may lie between their definitions.
import type { Command } from '../../../registry/command.ts';
import { canonical } from '../../../values/digest.ts';
import type { Json, JsonObject } from '../../../values/json.ts';

export interface Asked {
  readonly definition: Pick<Command, 'args'>;
  readonly args: JsonObject;
}

interface Value {
  readonly name: string;
  readonly value: Json;
  /** An id is kept in upper case and a text as it was typed, and an edit may turn one into the other. */
  readonly folded: string;
  readonly isDefault: boolean;
}

/** The arguments that have a value. Links are none. */
export function valuesOf({ definition, args }: Asked): Value[] {
  return Object.entries(definition.args).flatMap(([name, { fallback = null }]) => {
    const value = args[name] ?? null;
    const isDefault = canonical(value) === canonical(fallback);
    return value === null ? [] : { name, value, folded: canonical(value).toLowerCase(), isDefault };
  });
}

/**
 * It errs towards yes, since that only leads to a question. An argument that one of them left out or
 * does not have tells them apart only if the other has one of its own, which may be the same renamed.
 */
export function haveSameArgs(a: Asked, b: Asked): boolean {
  const [ofA, ofB] = [valuesOf(a), valuesOf(b)];
  const agree = ofA.every((one) => {
    const other = ofB.find(({ name }) => name === one.name);
    return !other || other.folded === one.folded || (other.isDefault && one.isDefault);
  });
  const onlyIn = (values: readonly Value[], others: readonly Value[]): string[] =>
    values
      .filter(({ name, isDefault }) => !isDefault && !others.some((other) => other.name === name))
      .map(({ folded }) => folded);
  const [inA, inB] = [onlyIn(ofA, ofB), onlyIn(ofB, ofA)];
  return agree && (inA.every((one) => inB.includes(one)) || inB.every((one) => inA.includes(one)));
}
