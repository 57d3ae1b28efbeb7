// Finds the code behind a mutation, and calls it.
import type { Caller } from '../access/caller.ts';
import { fillRequest } from '../effects/http.ts';
import { frozen } from '../protocol/envelope.ts';
import { ADMIN_ACTIONS } from './admin/actions.ts';
import { callOf, guarded, type Judged } from './guard.ts';
import { done, type Call, type Db, type Original } from './handler.ts';
import type { View } from './outcome.ts';
import type { Work } from './work.ts';

const PASSED: Judged = { ok: true, result: null };

async function originalOf(work: Work, { record }: View): Promise<Original | null> {
  const original = record.undo_of && (await work.commands.find(record.undo_of));
  if (!original) return null;
  const effect = await work.ledger.ofCommand(original.id);
  return { command_id: original.id, effect_id: effect?.id ?? null, result: original.result };
}

async function callFor(work: Work, caller: Caller, view: View): Promise<(db: Db) => Call> {
  const { args, note, command_id } = frozen(view.record.envelope);
  const original = await originalOf(work, view);
  const { expected_revision: expectedRevision } = view.record;
  return (db) => ({
    ...callOf(work, caller, args, db),
    note,
    commandId: command_id,
    original,
    expectedRevision,
  });
}

function missing({ definition }: View): never {
  // Thrown outside the guard, so the turn is tried again: another replica may have the handler.
  throw new Error(`This process has no ${definition.class} handler for ${definition.id}`);
}

/** The handler's optional check of the target. */
export async function check(work: Work, caller: Caller, view: View): Promise<Judged> {
  const { id, handler: name = '', builtIn, action } = view.definition;
  if (builtIn) return (await ADMIN_ACTIONS.get(action)?.check?.(work, caller, view)) ?? PASSED;
  const handler = work.engine.handlers.get(name);
  if (!handler?.check) return PASSED;
  const call = await callFor(work, caller, view);
  return guarded(
    work,
    { name: id, readOnly: true },
    async (db) => (await handler.check?.(call(db))) ?? done(),
  );
}

/** Runs an I1 or I2 command. */
export async function run(work: Work, caller: Caller, view: View): Promise<Judged> {
  const { id, handler: name = '', builtIn, action } = view.definition;
  if (builtIn) return (ADMIN_ACTIONS.get(action) ?? missing(view)).run(work, caller, view);
  const handler = work.engine.handlers.get(name);
  if (!handler || !('run' in handler)) return missing(view);
  const call = await callFor(work, caller, view);
  return guarded(work, { name: id, readOnly: false }, (db) => handler.run(call(db)));
}

/** Makes the request of an I3 command, which the ledger then keeps for every attempt. */
export async function prepare(
  work: Work,
  caller: Caller,
  view: View,
  effectId: string,
): Promise<Judged> {
  const { id, handler: name = '', http } = view.definition;
  if (http) {
    const { args, note, command_id, actor_id } = view.record.envelope;
    const original = await originalOf(work, view);
    const request = fillRequest(http, {
      ...args,
      note,
      command_id,
      actor_id,
      original,
      effect_id: effectId,
      expected_revision: view.record.expected_revision,
    });
    return request
      ? { ok: true, result: request }
      : { ok: false, reason: 'bad_argument', result: null };
  }
  const handler = work.engine.handlers.get(name);
  if (!handler || !('prepare' in handler)) return missing(view);
  const call = await callFor(work, caller, view);
  return guarded(work, { name: id, readOnly: false }, (db) =>
    handler.prepare({ ...call(db), effectId }),
  );
}
