// A handler's `notify`. The handler may run under a role that cannot see our tables, so its answer
// comes from another connection, and the rows are written once it has succeeded.
import { lostRace } from '../../store/sql.ts';
import type { RunResult } from '../command/outcome.ts';
import type { CommandRecord } from '../command/record.ts';
import type { Work } from '../command/work.ts';
import type { Notified, Notifies, NotifyStatus } from '../handler-api.ts';
import { decide, findRecipient, notify, situationOf } from './notify.ts';
import { readRequest, type NotifyRequest } from './request.ts';

const MOST_NOTIFICATIONS = 100;

/** What the handler was told of one request. */
interface Forecast {
  readonly request: NotifyRequest;
  /** The same for all requests to one person. */
  readonly who: string;
  readonly status: NotifyStatus;
}

/** By what is committed, and what this handler has asked for before. */
async function foresee(
  work: Work,
  request: NotifyRequest,
  earlier: readonly Forecast[],
): Promise<Forecast> {
  const { spare } = work.engine.db;
  const person = await findRecipient(spare, work.tenant.id, request.to);
  const { holder, recent } = await situationOf(spare, work, person, request.keyDigest);
  const who = person?.id ?? JSON.stringify(request.to);
  const own = earlier.filter((each) => each.who === who && each.status === 'queued');
  const status = decide(request, {
    person,
    holder: holder ?? own.find((each) => each.request.keyDigest === request.keyDigest)?.request,
    recent: recent + own.length,
  });
  return { request, who, status };
}

async function carryOut(work: Work, by: CommandRecord, all: readonly Forecast[]): Promise<void> {
  // In one order of people, so that two handlers do not deadlock.
  for (const forecast of all.toSorted((a, b) => a.who.localeCompare(b.who))) {
    const { request } = forecast;
    const { status } = await notify(work, { actorId: by.actor_id, commandId: by.id }, request);
    if (status !== forecast.status) {
      // Only another's commit calls for a new run. This transaction's own writes would differ again.
      const now = await foresee(work, request, all.slice(0, all.indexOf(forecast)));
      if (now.status !== forecast.status) throw lostRace('A handler was told what no longer holds');
    }
    if (status === 'conflict' || status === 'rate_limited') {
      const fields = { notification: request.definition.name, command_id: by.id, status };
      work.engine.log.warn(fields, "A handler's notification was not sent");
    }
  }
}

/** Runs a handler with `notify`, and queues what it asked for if it succeeds. */
export async function notifying(
  work: Work,
  by: CommandRecord,
  run: (notify: Notifies['notify']) => Promise<RunResult>,
): Promise<RunResult> {
  const forecasts: Forecast[] = [];
  let last: Promise<unknown> | undefined;
  let calls = 0;
  let isOver = false;

  const runResult = await run((name, options) => {
    if (isOver) throw new Error("The handler's turn is over; call notify before it returns");
    if (++calls > MOST_NOTIFICATIONS)
      throw new RangeError(`A handler notifies at most ${MOST_NOTIFICATIONS} times`);
    const request = readRequest(work, name, { ...options });
    if ('problem' in request) throw new TypeError(`notify: ${request.detail}`);
    const answer = Promise.resolve(last).then(async (): Promise<Notified> => {
      const forecast = await foresee(work, request, forecasts);
      forecasts.push(forecast);
      const { status } = forecast;
      return { ok: status === 'queued' || status === 'duplicate', status };
    });
    // The handler need not await it. A failure is thrown below.
    answer.catch(() => undefined);
    last = answer;
    return answer;
  });
  isOver = true;
  if (!last) return runResult;
  // Also after a failure: if our own read was its cause, the turn is repeated and the command stands.
  await last;
  if (runResult.ok) await carryOut(work, by, forecasts);
  return runResult;
}
