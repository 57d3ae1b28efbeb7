// What is kept beside a canonical value for people to read. None of it goes into a key.
import type { Json, JsonObject } from '../../values/json.ts';
import type { Money } from '../../values/money.ts';
import { coordinatesText, isCoordinates } from './types/location.ts';

/** The names are the sender's own words. */
export type Details = {
  /** Of a file. */
  readonly filename?: string | null;
  readonly mime_type?: string;
  readonly size?: number;
  /** Of a location. */
  readonly name?: string | null;
  readonly address?: string | null;
};

/** What people are shown for one id of one argument. */
export type Label = {
  readonly arg: string;
  readonly id: string;
  readonly label: string;
  readonly details?: Details;
  /** For a line that came in a cart: what the cart said that it costs, or null if it did not. */
  readonly in_cart?: Money | null;
};

/** What a label calls its value. */
export function idOf(value: Json | undefined): Json | undefined {
  return isCoordinates(value) ? coordinatesText(value) : value;
}

/** By the name of each file or location argument that has any. */
export function detailsOf(
  args: JsonObject,
  labels: readonly Label[] | null | undefined,
): Record<string, Details> {
  return Object.fromEntries(
    (labels ?? []).flatMap(({ arg, id, details }) =>
      details && id === idOf(args[arg]) ? [[arg, details]] : [],
    ),
  );
}

/** For placeholders, each under its whole path: `place.address`. */
export function labelParts(
  args: JsonObject,
  labels: readonly Label[] | null | undefined,
): JsonObject {
  return Object.fromEntries(
    Object.entries(detailsOf(args, labels)).flatMap(([arg, details]) => {
      const value = args[arg];
      const parts = Object.entries({ ...details, ...(isCoordinates(value) && value) });
      return parts.map(([part, each]) => [`${arg}.${part}`, each]);
    }),
  );
}

/** The labels of choices, with what `given` knows of the same ids, and the rest of `given`. */
export function mergeLabels(
  chosen: readonly Label[] | undefined,
  given: readonly Label[] | undefined,
): readonly Label[] | undefined {
  if (!chosen || !given) return chosen ?? given;
  const byId = new Map<string, Label>();
  for (const label of [...given, ...chosen]) {
    const name = `${label.arg}:${label.id}`;
    byId.set(name, { ...byId.get(name), ...label });
  }
  return [...byId.values()];
}
