import type { Caller } from '../../access/caller.ts';
import type { RunResult, View } from '../command/outcome.ts';
import { denial } from '../command/rights/permissions.ts';
import type { Work } from '../command/work.ts';
import { check } from './call-handler.ts';

/** Scopes, then the handler's check of the target. It comes before the key, and before execution. */
export async function authorize(work: Work, caller: Caller, view: View): Promise<RunResult> {
  const reason = denial(caller, view.definition);
  return reason ? { ok: false, reason, result: null } : check(work, caller, view);
}
