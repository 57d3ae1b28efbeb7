// A next step keeps only canonical values, so the files and places among them need their labels again.
import type { Work } from '../../../engine/command/work.ts';
import { fileLabel, placeLabel } from '../../../engine/files/labels.ts';
import { holdFileOf } from '../../../engine/files/stored.ts';
import { idOf, type Label } from '../../../registry/args/labels.ts';
import { isAttached } from '../../../registry/args/spec.ts';
import { isFileHash, whyUnfit } from '../../../registry/args/types/file.ts';
import { isCoordinates } from '../../../registry/args/types/location.ts';
import type { Command } from '../../../registry/command.ts';
import type { Json, JsonObject } from '../../../values/json.ts';

/**
 * `under` is the command whose step it is. A file that is gone, or does not fit, is left out, and so is
 * asked for. It may be anyone's, since the app has named it.
 */
export async function carriedOver(
  work: Work,
  definition: Command,
  kept: JsonObject,
  under: string | null,
): Promise<{ readonly args: JsonObject; readonly labels?: readonly Label[] }> {
  const attached = Object.entries(definition.args).filter(
    ([arg, spec]) => isAttached(spec) && kept[arg],
  );
  if (attached.length === 0) return { args: kept };
  const earlier = (under === null ? undefined : await work.commands.find(under))?.labels ?? [];
  const [args, labels] = [new Map<string, Json>(Object.entries(kept)), [] as Label[]];
  for (const [arg, spec] of attached) {
    const value = kept[arg];
    const known = earlier.find(({ id, details }) => details && id === idOf(value))?.details ?? {};
    const { name = null, address = null, filename = null } = known;
    const file = isFileHash(value) ? await holdFileOf(work, null, value) : undefined;
    if (isCoordinates(value)) labels.push(placeLabel(arg, value, { name, address }));
    else if (file && spec.type === 'file' && !whyUnfit(spec, file))
      labels.push(fileLabel(arg, { ...file, filename }));
    else args.delete(arg);
  }
  return { args: Object.fromEntries(args), labels };
}
