// A registry as bytes that pass between threads, in pieces that are each quick to read back.
import { deserialize, serialize } from 'node:v8';
import { slices } from '../../scheduling/slices.ts';
import type { Command } from '../command.ts';
import { rememberKeys } from '../languages/built-in-texts.ts';
import type { LanguageFile } from '../languages/file.ts';
import { phraseOverlaps, rememberOverlaps, type Overlap } from '../overlaps/notices.ts';
import type { Registry } from '../registry.ts';

export interface Packed {
  readonly commands: readonly Uint8Array[];
  readonly languageFiles: readonly Uint8Array[];
  readonly rest: Uint8Array;
  readonly overlaps: readonly Overlap[];
}

export function pack(registry: Registry): Packed {
  const { commands, languageFiles, ...rest } = registry;
  return {
    commands: [...commands.values()].map((command) => serialize(command)),
    languageFiles: languageFiles.map(({ lineOf, ...file }) => serialize(file)),
    rest: serialize(rest),
    overlaps: phraseOverlaps(registry),
  };
}

/** Its language files no longer know their lines, so notices about them are made on a thread too. */
export async function unpack(packed: Packed): Promise<Registry> {
  const pause = slices();
  const [commands, languageFiles] = [new Map<string, Command>(), [] as LanguageFile[]];
  for (const bytes of packed.commands) {
    const command = deserialize(bytes) as Command;
    if (command.builtIn) rememberKeys(command);
    commands.set(command.id, command);
    await pause();
  }
  for (const bytes of packed.languageFiles) {
    languageFiles.push({ ...(deserialize(bytes) as LanguageFile), lineOf: () => 1 });
    await pause();
  }
  const registry = { ...(deserialize(packed.rest) as Registry), commands, languageFiles };
  rememberOverlaps(registry, packed.overlaps);
  return registry;
}
