// Runs other people's code inside our transaction, so that it can spoil nothing but its own work.
import { can, type Caller } from '../../access/caller.ts';
import { CODE } from '../../protocol/reasons.ts';
import { isTooDeep, storable, type JsonObject } from '../../values/json.ts';
import { SECOND } from '../../values/time.ts';
import { traceCall, type TracedCall } from '../command/monitoring/tracing.ts';
import type { RunResult } from '../command/outcome.ts';
import type { Work } from '../command/work.ts';
import type { Call, Db, Sender, Verdict } from '../handler-api.ts';
import { isolate, type Terms } from './db/isolation.ts';
import { watchUnfinished } from './unfinished.ts';

/** Well within the time for which PostgreSQL lets our transactions idle. */
const TIME_LIMIT_MS = 10 * SECOND;

type Run = (db: Db) => Verdict | Promise<Verdict>;

type Step = { readonly name: string } & (
  | { readonly readOnly: true; readonly mayLeaveWork?: boolean }
  | { readonly readOnly: false; readonly commandId: string }
);

export const THREW: RunResult = { ok: false, reason: 'handler_error', result: null };

function resultOf(verdict: unknown): RunResult {
  const { ok, result, reason, details } = (verdict ?? {}) as Partial<Record<string, unknown>>;
  const data = storable(ok ? result : details);
  if (isTooDeep(data)) throw new RangeError("The handler's result nests too deeply");
  if (ok === true) return { ok, result: data };
  if (ok === false && typeof reason === 'string' && CODE.test(reason))
    return { ok, reason, result: data };
  throw new TypeError('A handler must return done(…) or refuse(…)');
}

/** What `run` wrote stays only if it succeeds. A deadlock or a lost connection repeats the turn. */
export function runHandler(work: Work, step: Step, run: Run): Promise<RunResult> {
  const task = (): Promise<RunResult> => inSavepoint(work, step, run);
  return (
    work.concurrency?.run(`${work.tenant.id}/${step.name}/${String(step.readOnly)}`, task) ?? task()
  );
}

function tracedAs({ span }: Work, { name }: Step): TracedCall<RunResult> {
  return {
    name: 'handler',
    parent: span.trace,
    attributes: ({ ok }) => ({
      'onceward.command.name': name,
      'onceward.answer': ok ? 'done' : 'refused',
    }),
  };
}

async function inSavepoint(work: Work, step: Step, run: Run): Promise<RunResult> {
  const [{ name, readOnly }, { log }] = [step, work.engine];
  const unfinished = step.readOnly ? undefined : watchUnfinished(work, step.commandId);
  const terms: Terms<RunResult> = {
    readOnly,
    mayLeaveWork: step.readOnly && step.mayLeaveWork,
    limitMs: TIME_LIMIT_MS,
    keeps: ({ ok }) => ok,
    warn: (err) => log.warn({ err, command: name }, 'A handler did not await all of its work'),
    onLate: () => unfinished?.wentOn(),
  };
  const ending = await isolate(work.tx, terms, (db) =>
    traceCall(tracedAs(work, step), async () => resultOf(await run(db))),
  );
  if ('value' in ending && ending.value.ok) unfinished?.kept();
  if ('value' in ending) return ending.value;
  log.error({ err: ending.error, command: name }, 'A handler failed and was rolled back');
  return THREW;
}

/** What a handler is called with, less what only a mutation has. */
export function callOf(work: Work, caller: Caller, args: JsonObject, db: Db): Call & Sender {
  const { id, ids, roles, name = null, phone = null } = caller;
  const actor = { id, ids, roles, name, phone, can: (scope: string) => can(caller, scope) };
  return {
    args,
    actor,
    db,
    tenantId: work.tenant.id,
    now: work.now,
    askedAt: work.writtenAt,
    timeZone: work.tenant.time_zone,
    note: null,
    commandId: null,
    original: null,
    expectedRevision: null,
    facts: null,
  };
}
