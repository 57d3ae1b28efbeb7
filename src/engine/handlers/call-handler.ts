// Finds the code behind a mutation, and calls it.
import type { Caller } from '../../access/caller.ts';
import { fillRequest } from '../../effects/http/request.ts';
import { frozen } from '../../protocol/envelope.ts';
import { detailsOf, labelParts } from '../../registry/args/labels.ts';
import { localParts } from '../../registry/args/parts.ts';
import { extend } from '../../values/extend.ts';
import { factsOf, type RunResult, type View } from '../command/outcome.ts';
import type { Work } from '../command/work.ts';
import {
  done,
  type Call,
  type Db,
  type Original,
  type Sender,
  type Verdict,
} from '../handler-api.ts';
import { notifying } from '../notify/from-handler.ts';
import { handingOver } from './call-for-staff.ts';
import { endingKeys } from './end-key.ts';
import { factsWithinLimits } from './facts.ts';
import { callOf, runHandler } from './savepoint.ts';

const PASSED: RunResult = { ok: true, result: null };

async function originalOf(work: Work, { record }: View): Promise<Original | null> {
  const original = record.undo_of && (await work.commands.find(record.undo_of));
  if (!original) return null;
  const effect = await work.ledger.ofCommand(original.id);
  return { command_id: original.id, effect_id: effect?.id ?? null, result: original.result };
}

async function callFor(work: Work, caller: Caller, view: View): Promise<(db: Db) => Call & Sender> {
  const { args, note, command_id, source } = frozen(view.record.envelope);
  const original = await originalOf(work, view);
  const { expected_revision: expectedRevision } = view.record;
  const known = factsOf(view);
  const facts = known ? frozen(Object.fromEntries(known)) : null;
  return (db) => ({
    ...callOf(work, caller, args, db),
    note,
    commandId: command_id,
    askedAt: new Date(source.written_at),
    original,
    expectedRevision,
    facts,
    details: detailsOf(args, view.record.labels),
  });
}

function missing({ definition }: View): never {
  // Thrown outside the savepoint, so the turn is tried again: another replica may have the handler.
  throw new Error(`This process has no ${definition.class} handler for ${definition.id}`);
}

/** The handler's optional check of the target. */
export async function check(work: Work, caller: Caller, view: View): Promise<RunResult> {
  const { id, handler: name = '', builtIn, action } = view.definition;
  if (builtIn)
    return (await work.engine.adminActions.get(action)?.check?.(work, caller, view)) ?? PASSED;
  const handler = work.engine.handlers.get(name);
  if (!handler?.check) return PASSED;
  const call = await callFor(work, caller, view);
  return runHandler(
    work,
    { name: id, readOnly: true },
    async (db) => (await handler.check?.(call(db))) ?? done(),
  );
}

/** What the command's prompt shows besides its words. The result of a success is `Facts`. */
export async function readFacts(work: Work, caller: Caller, view: View): Promise<RunResult> {
  const { id, handler: name = '', builtIn, action } = view.definition;
  const handler = builtIn ? undefined : work.engine.handlers.get(name);
  if (!handler?.facts) {
    const facts = builtIn
      ? await work.engine.adminActions.get(action)?.facts?.(work, view)
      : undefined;
    return { ok: true, result: Object.entries(facts ?? {}) };
  }
  const call = await callFor(work, caller, view);
  return runHandler(work, { name: id, readOnly: true }, async (db) => {
    const verdict = (await handler.facts?.(call(db))) as Verdict<object>;
    if (!verdict.ok) return verdict;
    return done(factsWithinLimits(view.definition, view.record.envelope.args, verdict.result));
  });
}

/** Runs an I1 or I2 command. */
export async function run(work: Work, caller: Caller, view: View): Promise<RunResult> {
  const { id, handler: name = '', builtIn, action } = view.definition;
  if (builtIn)
    return (work.engine.adminActions.get(action) ?? missing(view)).run(work, caller, view);
  const handler = work.engine.handlers.get(name);
  if (!handler || !('run' in handler)) return missing(view);
  const call = await callFor(work, caller, view);
  return endingKeys(work, view.record, (endKey) =>
    notifying(work, view.record, ({ notify, withdraw }) =>
      handingOver(work, view.record, (handOver) =>
        runHandler(work, { name: id, readOnly: false, commandId: view.record.id }, (db) =>
          handler.run(extend(call(db), { endKey, notify, withdraw, handOver })),
        ),
      ),
    ),
  );
}

/** Makes the request of an I3 command, which the ledger then keeps for every attempt. */
export async function prepare(
  work: Work,
  caller: Caller,
  view: View,
  effectId: string,
): Promise<RunResult> {
  const { id, handler: name = '', http } = view.definition;
  if (http) {
    const { args, note, command_id, actor_id } = view.record.envelope;
    const original = await originalOf(work, view);
    const request = fillRequest(
      http,
      extend(args, {
        ...localParts(view.definition.args, args, work.tenant.time_zone),
        ...labelParts(args, view.record.labels),
        note,
        command_id,
        actor_id,
        original,
        effect_id: effectId,
        expected_revision: view.record.expected_revision,
      }),
    );
    return request
      ? { ok: true, result: request }
      : { ok: false, reason: 'bad_argument', result: null };
  }
  const handler = work.engine.handlers.get(name);
  if (!handler || !('prepare' in handler)) return missing(view);
  const call = await callFor(work, caller, view);
  return notifying(work, view.record, ({ notify, withdraw }) =>
    runHandler(work, { name: id, readOnly: false, commandId: view.record.id }, (db) =>
      handler.prepare(extend(call(db), { effectId, notify, withdraw })),
    ),
  );
}
