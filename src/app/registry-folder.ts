import { DEFAULT_TENANT } from '../access/tenants.ts';
import { publish, whyInProgress, type Publication } from '../admin/publish.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import type { Handlers } from '../engine/handler-api.ts';
import { settingFor, type Runtime } from '../registry/checks/command.ts';
import { loadFolder } from '../registry/folder.ts';
import type { RegistryFiles } from '../registry/registry.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { digest } from '../values/digest.ts';
import { runtimeOf } from './handlers.ts';
import type { Settings } from './settings/schema.ts';

/** The folder that `ONCEWARD_REGISTRY` names, from which the tenant `default` gets its first registry. */
export class RegistryFolder {
  readonly #path: string;
  readonly #runtime: Runtime;

  constructor(
    {
      ONCEWARD_REGISTRY,
      providers,
    }: Pick<Settings, 'ONCEWARD_REGISTRY'> & {
      readonly providers: Pick<Settings['providers'], 'has'>;
    },
    handlers: Handlers,
  ) {
    this.#path = ONCEWARD_REGISTRY;
    this.#runtime = {
      ...runtimeOf(handlers),
      missingSetting: (provider) => (providers.has(provider) ? undefined : settingFor(provider)),
    };
  }

  async load(): Promise<RegistryFiles> {
    return (await loadFolder(this.#path, this.#runtime)).files;
  }

  /** Without `replace`, only into an empty database: admins may have published since. */
  async publishAtStart(
    engine: Engine,
    files: RegistryFiles,
    { replace }: { readonly replace: boolean },
  ): Promise<void> {
    const result = await this.#publish(engine, files, replace ? undefined : 0);
    if (result.kind === 'in_progress') engine.log.warn(whyInProgress(result.commands));
    if (result.kind === 'stale' && digest(result.files) !== digest(files))
      engine.log.warn(
        `The files in ${this.#path} differ from the live registry, and were not published. Compare them with \`onceward registry diff\`, and publish them with \`onceward registry push\``,
      );
  }

  /** Resolves to whether that changed anything. */
  async republish(engine: Engine, files: RegistryFiles): Promise<boolean> {
    const result = await this.#publish(engine, files, undefined);
    if (result.kind === 'in_progress') throw new ExplainedError(whyInProgress(result.commands));
    return result.kind === 'published';
  }

  async #publish(
    engine: Engine,
    files: RegistryFiles,
    expected: number | undefined,
  ): Promise<Publication> {
    const result = await transact(engine, DEFAULT_TENANT, (work) =>
      publish(work, files, { expected }),
    );
    // Nobody reviews a folder that is published at start or on saving, so the log must say it.
    for (const { code, about, message } of result.kind === 'published' ? result.warnings : [])
      if (code === 'lookup_not_unique' || code === 'yaml_trap')
        engine.log.warn(`${about}: ${message}`);
    return result;
  }
}
