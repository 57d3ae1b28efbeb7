// The same files are checked, then published, then opened as a revision. A registry depends on
// nothing but their text and never changes, so one build serves all three.
import { checkRuntime, type Runtime } from './checks/command.ts';
import { isLarge } from './large/size.ts';
import { RecentByFiles } from './recent.ts';
import { buildRegistry, type Registry, type RegistryFiles } from './registry.ts';

/** Only those that had no problem. */
const built = new RecentByFiles<Registry>();

function fits({ commands }: Registry, runtime: Runtime): boolean {
  const problems: string[] = [];
  for (const command of commands.values())
    if (!command.builtIn) checkRuntime(command, runtime, (_, message) => problems.push(message));
  return problems.length === 0;
}

/** As `buildRegistry`, but small files that were built a moment ago are only checked against `runtime`. */
export function buildOnce(
  files: RegistryFiles,
  runtime: Runtime = {},
): ReturnType<typeof buildRegistry> {
  if (isLarge(files)) return buildRegistry(files, runtime);
  const known = built.get(files);
  const { registry, problems } =
    known && fits(known, runtime)
      ? { registry: known, problems: [] }
      : buildRegistry(files, runtime);
  if (registry && problems.length === 0) built.keep(files, registry);
  return { registry, problems };
}
