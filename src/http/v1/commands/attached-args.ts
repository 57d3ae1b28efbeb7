// The files and places among the arguments that a program sends.
import type { Actor } from '../../../access/actors.ts';
import type { Work } from '../../../engine/command/work.ts';
import { fileLabel, placeLabel, type PlaceNames } from '../../../engine/files/labels.ts';
import { holdFileOf } from '../../../engine/files/stored.ts';
import type { ApiArgProblem } from '../../../registry/args/from-api.ts';
import type { Label } from '../../../registry/args/labels.ts';
import { isFileHash, whyUnfit } from '../../../registry/args/types/file.ts';
import { isCoordinates } from '../../../registry/args/types/location.ts';
import type { Command } from '../../../registry/command.ts';
import { isObject, type Json, type JsonObject } from '../../../values/json.ts';

const isText = (value: Json): value is string | null => value === null || typeof value === 'string';

/** Takes the name and the address off each location, since they are no part of its value. */
export function splitPlaces(
  definition: Command,
  sent: JsonObject,
): { readonly args: JsonObject; readonly names: ReadonlyMap<string, PlaceNames> } {
  const [args, names] = [{ ...sent }, new Map<string, PlaceNames>()];
  for (const [arg, { type }] of Object.entries(definition.args)) {
    const value = sent[arg];
    if (type !== 'location' || !isObject(value)) continue;
    const { name = null, address = null, ...place } = value;
    if (!isText(name) || !isText(address)) continue;
    args[arg] = place;
    names.set(arg, { name, address });
  }
  return { args, names };
}

/** Their labels. Knowing a hash gives no right to a file, so it must be one of this person's. */
export async function checkAttached(
  work: Work,
  person: Actor,
  definition: Command,
  args: JsonObject,
  names: ReadonlyMap<string, PlaceNames>,
): Promise<{ readonly labels: Label[] | undefined; readonly problems: ApiArgProblem[] }> {
  const [labels, problems]: [Label[], ApiArgProblem[]] = [[], []];
  for (const [arg, spec] of Object.entries(definition.args)) {
    const value = args[arg];
    if (isCoordinates(value))
      labels.push(placeLabel(arg, value, names.get(arg) ?? { name: null, address: null }));
    if (spec.type !== 'file' || !isFileHash(value)) continue;
    const file = await holdFileOf(work, [person.id, ...person.former_ids], value);
    const problem = file ? whyUnfit(spec, file) : 'no_such_file';
    const details = {
      no_such_file: 'is no file of this person; upload it for them first',
      too_large: `has at most ${spec.maxBytes} bytes`,
      wrong_kind: `is one of ${spec.accept.join(', ')}`,
    };
    if (problem) problems.push({ arg, problem, detail: details[problem] });
    else if (file) labels.push(fileLabel(arg, file));
  }
  return { labels: labels.length > 0 ? labels : undefined, problems };
}
