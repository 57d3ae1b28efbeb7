// Builds a registry while the service runs: a small one at once, and a large one on a thread.
import { offThread, TooMuchWorkError } from '../../scheduling/threads/off-thread.ts';
import { buildOnce } from '../build-once.ts';
import { settingFor, type HandlerShape, type Runtime } from '../checks/command.ts';
import type { Problem } from '../problem.ts';
import { buildRegistry, type RegistryFiles } from '../registry.ts';
import { pack, unpack, type Packed } from './packed.ts';
import { isLarge } from './size.ts';

export type Built = ReturnType<typeof buildRegistry>;

/** A `Runtime` as data, which can pass to a thread. */
export interface Surroundings {
  readonly handlers: ReadonlyMap<string, HandlerShape>;
  readonly sources: readonly string[];
  readonly providers: readonly string[];
  /** Its providers come from the service's settings, and any other tenant's from the API. */
  readonly isDefaultTenant: boolean;
}

const MOST_PROBLEMS = 1000;
const MOST_MEGABYTES = 32;

export function runtimeOf({
  handlers,
  sources,
  providers,
  isDefaultTenant,
}: Surroundings): Runtime {
  const setting = (name: string): string =>
    isDefaultTenant
      ? settingFor(name)
      : `providers.${name} of this tenant, with the operator's token`;
  return {
    handler: (name) => handlers.get(name),
    hasSource: (name) => sources.includes(name),
    missingSetting: (name) => (providers.includes(name) ? undefined : setting(name)),
  };
}

export function buildPacked(
  files: RegistryFiles,
  surroundings?: Surroundings,
): { readonly packed: Packed | undefined; readonly problems: readonly Problem[] } {
  const { registry, problems } = buildRegistry(files, surroundings && runtimeOf(surroundings));
  return { packed: registry && pack(registry), problems: problems.slice(0, MOST_PROBLEMS) };
}

const draftOnThread = offThread(import.meta.url, buildPacked, {
  seconds: 90,
  megabytes: 1024,
  queue: 'drafts',
});

const publishedOnThread = offThread(import.meta.url, buildPacked, {
  seconds: 300,
  megabytes: 1024,
  queue: 'revisions',
});

function tooLarge(files: RegistryFiles, cause: string): Built {
  const [file = ''] = Object.keys(files).sort(
    (a, b) => (files[b]?.length ?? 0) - (files[a]?.length ?? 0),
  );
  const message = `The registry is too large. ${cause} Remove some of it, or repeat less by aliases`;
  return { registry: undefined, problems: [{ file, line: 1, message }] };
}

/** Files that someone has sent. Past a limit they have a problem, and no registry. */
export async function buildDraft(
  tenantId: string,
  files: RegistryFiles,
  surroundings?: Surroundings,
): Promise<Built> {
  if (!isLarge(files)) return buildOnce(files, surroundings && runtimeOf(surroundings));
  try {
    const { packed, problems } = await draftOnThread(tenantId, files, surroundings);
    if (!packed || problems.length > 0) return { registry: undefined, problems };
    const pieces = [...packed.commands, ...packed.languageFiles, packed.rest];
    if (pieces.reduce((sum, { length }) => sum + length, 0) > MOST_MEGABYTES * 2 ** 20)
      return tooLarge(files, `It compiles to more than ${MOST_MEGABYTES} MB.`);
    return { registry: await unpack(packed), problems };
  } catch (error) {
    if (error instanceof TooMuchWorkError) return tooLarge(files, error.message);
    throw error;
  }
}

/** What was once published must open whatever its size, so if the thread fails it is built here. */
export async function buildPublished(tenantId: string, files: RegistryFiles): Promise<Built> {
  const built = isLarge(files) && (await publishedOnThread(tenantId, files).catch(() => undefined));
  if (!built) return buildOnce(files);
  return { registry: built.packed && (await unpack(built.packed)), problems: built.problems };
}
