// Makes each edit to the registry or the handlers live. After a wrong one, the last good pair runs on.
import { relative } from 'node:path';
import type { Service } from '../../../app/service.ts';
import type { Handlers } from '../../../engine/handler-api.ts';
import { trapNotices } from '../../../registry/checks/notices.ts';
import { readFolder } from '../../../registry/folder.ts';
import { buildRegistry } from '../../../registry/registry.ts';
import { Ticker } from '../../../scheduling/ticker.ts';
import { digest } from '../../../values/digest.ts';
import { warn } from '../registry/live.ts';
import { refreshTypes } from '../registry/types.ts';
import { HandlersModule } from './handlers-module.ts';

const LOOK_EVERY_MS = 250;

export class Reloader {
  readonly #folder: string;
  readonly #module: HandlersModule;
  /** A file of the handlers that has changed since they were last loaded. */
  #changedFile: string | undefined;
  /** Handlers that have loaded, and wait for a registry that fits them. */
  #pending: Handlers | undefined;
  #registryDigest = '';
  #isRegistryEdited = false;
  #hasJustChanged = false;

  constructor(registryFolder: string, handlersPath: string) {
    this.#folder = registryFolder;
    this.#module = new HandlersModule(handlersPath, (file) => {
      this.#changedFile = file;
      this.#hasJustChanged = true;
    });
  }

  /** The handlers to start with. Edits from now on are noticed. */
  async load(): Promise<Handlers> {
    this.#registryDigest = await this.#readRegistry();
    await refreshTypes(this.#folder);
    await this.#warnOfTraps();
    return this.#module.load();
  }

  /** Returns a function that ends the watch. */
  watch(service: Service): () => Promise<void> {
    const ticker = new Ticker(
      () => this.#look(service),
      (error) => console.error(`${(error as Error).message}\nNothing was reloaded.`),
    );
    ticker.start(LOOK_EVERY_MS);
    return () => ticker.stop();
  }

  /** Editors save in several steps, so an edit is taken up only when one look finds nothing new. */
  async #look(service: Service): Promise<void> {
    const registryDigest = await this.#readRegistry();
    if (registryDigest !== this.#registryDigest) {
      this.#registryDigest = registryDigest;
      this.#isRegistryEdited = true;
    } else if (this.#hasJustChanged) this.#hasJustChanged = false;
    else if ((await this.#loadChanged()) || this.#isRegistryEdited) await this.#reload(service);
  }

  async #reload(service: Service): Promise<void> {
    this.#isRegistryEdited = false;
    await refreshTypes(this.#folder);
    const isPublished = await service.republish(this.#pending);
    if (isPublished) await this.#warnOfTraps();
    if (this.#pending) console.log('The handlers were reloaded.');
    if (isPublished) console.log('The registry was reloaded.');
    this.#pending = undefined;
  }

  async #warnOfTraps(): Promise<void> {
    const { registry, problems } = buildRegistry(await readFolder(this.#folder));
    if (registry && problems.length === 0) warn(trapNotices(registry));
  }

  async #loadChanged(): Promise<boolean> {
    const file = this.#changedFile;
    if (file === undefined) return false;
    this.#changedFile = undefined;
    try {
      this.#pending = await this.#module.load();
      return true;
    } catch (error) {
      console.error(
        `${(error as Error).message}\nThe last change was to ${relative('', file) || '.'}. The handlers from before it still run.`,
      );
      return false;
    }
  }

  #readRegistry(): Promise<string> {
    // An editor may take a file away while it is being read.
    return readFolder(this.#folder).then(digest, (error: unknown) => String(error));
  }
}
