// A handler's `handOver`. A worker then tells the staff and the person, after the command's own reply.
import { lockTakeover, saveTakeover } from '../../access/takeovers.ts';
import { begun, isLive } from '../../protocol/chat/takeover.ts';
import type { RunResult } from '../command/outcome.ts';
import type { Work } from '../command/work.ts';
import type { HandsOver } from '../handler-api.ts';

/** Runs a handler with `handOver`, and asks for staff if it called that and succeeds. */
export async function handingOver(
  work: Work,
  { actor_id, id }: { readonly actor_id: string; readonly id: string | null },
  run: (handOver: HandsOver['handOver']) => Promise<RunResult>,
): Promise<RunResult> {
  const asked = { forStaff: false };
  const runResult = await run(() => void (asked.forStaff = true));
  const person = runResult.ok && asked.forStaff && (await lockTakeover(work, actor_id));
  if (person && !isLive(person.takeover)) {
    const takeover = begun(person.takeover, 'handler', work.now);
    await saveTakeover(work, person.id, { ...takeover, command_id: id });
  }
  return runResult;
}
