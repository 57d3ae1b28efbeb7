import { readdir } from 'node:fs/promises';
import { join, sep } from 'node:path';
import { readText } from '../store/text-file.ts';
import { storableText } from '../values/json.ts';
import type { Runtime } from './checks/command.ts';
import { buildOnce } from './build-once.ts';
import { RegistryError, type Problem } from './problem.ts';
import { isFileName, type Registry, type RegistryFiles } from './registry.ts';

export async function readFolder(folder: string): Promise<RegistryFiles> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const wanted = names.map((name) => name.replaceAll(sep, '/')).filter(isFileName);
  return Object.fromEntries(
    wanted.map((name) => [name, storableText(readText(join(folder, name)))]),
  );
}

/** The YAML and JSON files of a folder, if they make a registry that may be published. */
export async function loadFolder(
  folder: string,
  runtime: Runtime,
): Promise<{ readonly files: RegistryFiles; readonly registry: Registry }> {
  const files = await readFolder(folder);
  if (Object.keys(files).length === 0) {
    const message =
      'no YAML or JSON file is there; add one, or point ONCEWARD_REGISTRY at your registry';
    throw new RegistryError([{ file: folder, line: 1, message }]);
  }
  const { registry, problems } = buildOnce(files, runtime);
  if (registry && problems.length === 0) return { files, registry };
  throw errorInFolder(folder, problems);
}

/** An error that names each problem's file by its path, so that a terminal can link to it. */
export function errorInFolder(folder: string, problems: readonly Problem[]): RegistryError {
  return new RegistryError(
    problems.map((problem) => ({ ...problem, file: join(folder, problem.file) })),
  );
}
