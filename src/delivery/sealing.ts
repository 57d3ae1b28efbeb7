import { raise } from '../engine/alerts.ts';
import { transact, type Engine } from '../engine/work.ts';
import { tenantsWithUnsealed } from '../evidence/log/sealer.ts';
import { LogTamperedError } from '../evidence/log/tree.ts';
import { Lanes } from './lanes.ts';

/** Keeps each tenant's log sealed, and calls for a person when one cannot be. */
export class Sealing {
  readonly lanes: Lanes<string>;
  readonly #engine: Engine;
  readonly #stuck = new Set<string>();

  constructor(engine: Engine, failed: (error: unknown) => void) {
    this.#engine = engine;
    this.lanes = new Lanes(String, (tenantId) => this.#seal(tenantId), failed);
  }

  async sweep(): Promise<void> {
    for (const tenantId of await tenantsWithUnsealed(this.#engine.db)) this.lanes.wake(tenantId);
  }

  async #seal(tenantId: string): Promise<'more' | 'idle'> {
    try {
      const result = await this.#engine.sealer.seal(tenantId);
      this.#stuck.delete(tenantId);
      return result;
    } catch (error) {
      if (!(error instanceof LogTamperedError)) throw error;
      if (this.#stuck.has(tenantId)) return 'idle';
      await transact(this.#engine, tenantId, (work) => raise(work, { kind: 'log_tampered' }));
      this.#stuck.add(tenantId);
      throw error;
    }
  }
}
