import { raiseAlert } from '../engine/command/monitoring/alerts.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import { tenantsWithUnsealed } from '../evidence/log/sealer.ts';
import { LogTamperedError } from '../evidence/log/tree.ts';
import { backlogOf, type Backlog } from '../scheduling/worker.ts';

/** Keeps each tenant's log sealed, and calls for a person, once, when one cannot be. */
export function sealing(engine: Engine, failed: (error: unknown) => void): Backlog {
  const stuck = new Set<string>();

  async function seal(tenantId: string): Promise<'more' | 'idle'> {
    try {
      const result = await engine.sealer.seal(tenantId);
      stuck.delete(tenantId);
      return result;
    } catch (error) {
      if (!(error instanceof LogTamperedError)) throw error;
      if (stuck.has(tenantId)) return 'idle';
      await transact(engine, tenantId, (work) => raiseAlert(work, { kind: 'log_tampered' }));
      stuck.add(tenantId);
      throw error;
    }
  }

  return backlogOf(() => tenantsWithUnsealed(engine.db), seal, failed);
}
