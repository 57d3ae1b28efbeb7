// A handler's `notify` and `withdraw`. The handler may run under a role that cannot see our tables, so
// its answer comes from another connection, and the rows are written once it has succeeded.
import type { Actor } from '../../access/actors.ts';
import { lostRace } from '../../store/sql.ts';
import type { RunResult } from '../command/outcome.ts';
import type { CommandRecord } from '../command/record.ts';
import type { Work } from '../command/work.ts';
import type { Notifies, NotifyStatus, Withdraws } from '../handler-api.ts';
import { decide, findRecipient, notify, situationOf } from './notify.ts';
import { readKey, readRequest, type NamedKey, type NotifyRequest } from './request.ts';
import { withdrawByKey } from './withdraw.ts';

const MOST_CALLS = 100;

/** What the handler was told of one request. `who` is the same for all requests to one person. */
interface Forecast {
  readonly request: NotifyRequest;
  readonly who: string;
  readonly status: NotifyStatus;
}

interface Withdrawal {
  readonly request: NamedKey;
  readonly who: string;
  readonly status: 'withdrawn';
}

type Step = Forecast | Withdrawal;

async function recipientOf(
  { engine, tenant }: Work,
  { to }: NamedKey,
): Promise<{ readonly person: Actor | undefined; readonly who: string }> {
  const person = await findRecipient(engine.db.spare, tenant.id, to);
  return { person, who: person?.id ?? JSON.stringify(to) };
}

/** By what is committed, and what this handler has asked for before. */
async function foresee(
  work: Work,
  request: NotifyRequest,
  earlier: readonly Step[],
): Promise<Forecast> {
  const { person, who } = await recipientOf(work, request);
  let { holder, recent } = await situationOf(work.engine.db.spare, work, person, request.keyDigest);
  for (const step of earlier.filter((each) => each.who === who)) {
    if (step.status === 'queued') recent += 1;
    if (step.request.keyDigest !== request.keyDigest) continue;
    if (step.status === 'queued') holder ??= { ...step.request, isUnsent: true };
    if (step.status === 'withdrawn' && holder?.isUnsent) holder = undefined;
  }
  return { request, who, status: decide(request, { person, holder, recent }) };
}

async function carryOut(work: Work, by: CommandRecord, all: readonly Step[]): Promise<void> {
  // In one order of people, so that two handlers do not deadlock.
  for (const step of all.toSorted((a, b) => a.who.localeCompare(b.who))) {
    if (step.status === 'withdrawn') {
      await withdrawByKey(work, step.request);
      continue;
    }
    const { request } = step;
    const { status } = await notify(work, { actorId: by.actor_id, commandId: by.id }, request);
    if (status !== step.status) {
      // Only another's commit calls for a new run. This transaction's own writes would differ again.
      const now = await foresee(work, request, all.slice(0, all.indexOf(step)));
      if (now.status !== step.status) throw lostRace('A handler was told what no longer holds');
    }
    if (status === 'conflict' || status === 'rate_limited') {
      const fields = { notification: request.definition.name, command_id: by.id, status };
      work.engine.log.warn(fields, "A handler's notification was not sent");
    }
  }
}

/** Runs a handler with `notify` and `withdraw`, and does what it asked for if it succeeds. */
export async function notifying(
  work: Work,
  by: CommandRecord,
  run: (notifier: Notifies & Withdraws) => Promise<RunResult>,
): Promise<RunResult> {
  const steps: Step[] = [];
  let last: Promise<unknown> | undefined;
  let calls = 0;
  let isOver = false;

  function inTurn<S extends Step, Answer>(
    plan: () => Promise<S>,
    answerTo: (step: S) => Answer,
  ): Promise<Answer> {
    if (isOver) throw new Error("The handler's turn is over; call notify before it returns");
    if (++calls > MOST_CALLS)
      throw new RangeError(`A handler notifies at most ${MOST_CALLS} times`);
    const answer = Promise.resolve(last).then(async () => {
      const step = await plan();
      steps.push(step);
      return answerTo(step);
    });
    // The handler need not await it. A failure is thrown below.
    answer.catch(() => undefined);
    last = answer;
    return answer;
  }

  const runResult = await run({
    notify(name, options) {
      const request = readRequest(work, name, { ...options });
      if ('problem' in request) throw new TypeError(`notify: ${request.detail}`);
      return inTurn(
        () => foresee(work, request, steps),
        ({ status }) => ({ ok: status === 'queued' || status === 'duplicate', status }),
      );
    },
    withdraw(options) {
      const request = readKey(work, { ...options });
      if ('problem' in request) throw new TypeError(`withdraw: ${request.detail}`);
      const plan = async (): Promise<Withdrawal> => {
        const { who } = await recipientOf(work, request);
        return { request, who, status: 'withdrawn' };
      };
      void inTurn(plan, () => undefined);
    },
  });
  isOver = true;
  if (!last) return runResult;
  // Also after a failure: if our own read was its cause, the turn is repeated and the command stands.
  await last;
  if (runResult.ok) await carryOut(work, by, steps);
  return runResult;
}
