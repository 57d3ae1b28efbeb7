// The handlers' module, loaded afresh each time, and a watch on the files that it is made of.
import { unwatchFile, watchFile, type Stats } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tsImport } from 'tsx/esm/api';
import { loadHandlers } from '../../../app/handlers.ts';
import type { Handlers } from '../../../engine/handler-api.ts';
import { withFreshCommonJs } from './common-js.ts';

/** Polled by path, which outlasts a save by rename, and a folder that is deleted and made again. */
const POLLING = { interval: 200, persistent: false };
const PATHS = /(?<=^|[\s'])(?:[A-Z]:\\|\/)[^\n:']+/g;

const isOwn = (path: string): boolean => !path.split(sep).includes('node_modules');

export class HandlersModule {
  readonly #path: string;
  readonly #changed: (file: string) => void;
  readonly #files = new Set<string>();
  /** After a failed load: where the file that it lacked may turn up. */
  readonly #suspects = new Set<string>();

  constructor(path: string, changed: (file: string) => void) {
    this.#path = path;
    this.#changed = changed;
    this.#watch(this.#files, resolve(path));
  }

  async load(): Promise<Handlers> {
    this.#forgetSuspects();
    try {
      return await loadHandlers(this.#path, (url) => this.#import(url));
    } catch (error) {
      const named = (error as Error).message.match(PATHS) ?? [];
      for (const path of [...named, ...[...named, ...this.#files].map(dirname)])
        if (!this.#files.has(path)) this.#watch(this.#suspects, path);
      throw error;
    }
  }

  #import(url: string): Promise<unknown> {
    const noteIfOwn = (path: string): boolean => {
      this.#watch(this.#files, path);
      return isOwn(path);
    };
    const onImport = (imported: string): void => {
      if (imported.startsWith('file:')) noteIfOwn(fileURLToPath(imported));
    };
    return withFreshCommonJs<unknown>(
      () => tsImport(url, { parentURL: import.meta.url, onImport }),
      noteIfOwn,
    );
  }

  #watch(watched: Set<string>, path: string): void {
    if (!isOwn(path) || watched.has(path)) return;
    watched.add(path);
    watchFile(path, POLLING, (now: Stats, before: Stats) => {
      // A file that does not exist is reported once, with zeros.
      if (now.ctimeMs !== before.ctimeMs) this.#changed(path);
    });
  }

  #forgetSuspects(): void {
    for (const path of this.#suspects) if (!this.#files.has(path)) unwatchFile(path);
    this.#suspects.clear();
  }
}
