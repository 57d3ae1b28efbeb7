// Judges the notifications that a handler or the API asked for, by what reached the customers.
import type { Books } from './books.ts';
import { groupBy } from './group.ts';
import type {
  Arrival,
  NotificationRequest,
  Observations,
  OptOut,
  SentCommand,
} from './observations.ts';

/** A replica may take this long to record Meta's answer, or to get its connections back. */
const OUTAGE_MARGIN_MS = 5000;
/** The refusal in app/parcels.yaml. */
const SAYS_OPTED_OUT = /The customer has turned off messages/;

function requestsOf(command: SentCommand, books: Books): NotificationRequest[] {
  if (command.kind !== 'announce') return [];
  const { parcel, customer: phone, sentAt: from, replies } = command;
  const tookEffect = Boolean(books(command)?.length);
  const refusal = replies.find(({ text }) => SAYS_OPTED_OUT.test(text));
  const done = replies.find(({ text }) => text.startsWith('*Done*'));
  const outcome = tookEffect ? 'accepted' : refusal ? 'opted_out' : 'none';
  return [{ parcel, phone, from, to: (done ?? refusal)?.at ?? Infinity, outcome }];
}

function* checkRequest(
  request: NotificationRequest,
  arrivals: readonly Arrival[],
  optOut: OptOut | undefined,
): Generator<string> {
  const { parcel, phone, from, to, outcome } = request;
  const about = `the notification of ${parcel} for ${phone}`;
  // Onceward learned of each word at some time between its sending and its answer.
  const stop = optOut?.stop ?? { from: Infinity, to: Infinity };
  const start = optOut?.start ?? { from: Infinity, to: Infinity };
  const mayBeSuppressed = optOut !== undefined && from < start.to;
  const wasAskedAfterStop = from > stop.to;

  if (outcome === 'other') yield `unexpected: the API neither took nor refused ${about}`;
  if (outcome === 'accepted' && arrivals.length === 0 && !mayBeSuppressed)
    yield `lost: ${about} never arrived`;
  if (outcome.startsWith('opted_out') && !(to > stop.from && from < start.to))
    yield `untrue: ${about} was refused, and its customer had not said STOP`;
  if (outcome === 'accepted' && wasAskedAfterStop && to < start.from)
    yield `unwanted: ${about} was accepted after STOP`;
  for (const arrival of arrivals) {
    if (arrival.phone !== phone) yield `wrong: ${about} went to ${arrival.phone}`;
    if (outcome !== 'accepted' && outcome !== 'opted_out_on_retry')
      yield `unwanted: ${about} arrived, and was never accepted`;
    if (wasAskedAfterStop && arrival.at < start.from) yield `unwanted: ${about} came after STOP`;
  }
}

/** A message may go again only if Onceward could not learn or record that Meta had sent it. */
function* checkCopies(
  arrivals: readonly Arrival[],
  { lostAnswers, outages }: Observations,
): Generator<string> {
  const isInDoubt = ({ messageId, at }: Arrival): boolean =>
    lostAnswers.has(messageId) ||
    outages.some(({ from, to }) => at > from - OUTAGE_MARGIN_MS && at < to + OUTAGE_MARGIN_MS);
  const [first] = arrivals;
  if (!first || arrivals.length === 1) return;
  const isOne = arrivals.every(({ notificationId }) => notificationId === first.notificationId);
  if (!isOne || !arrivals.slice(0, -1).every(isInDoubt))
    yield `duplicate: the notification of ${first.parcel} arrived ${arrivals.length} times`;
}

export function* checkNotifications(seen: Observations, books: Books): Generator<string> {
  const requests = [...seen.apiRequests, ...seen.commands.flatMap((it) => requestsOf(it, books))];
  const arrivalsOf = groupBy(seen.arrivals, ({ parcel }) => parcel);
  const optOuts = new Map(seen.optOuts.map((optOut) => [optOut.phone, optOut]));
  for (const request of requests) {
    yield* checkRequest(request, arrivalsOf(request.parcel), optOuts.get(request.phone));
    yield* checkCopies(arrivalsOf(request.parcel), seen);
  }
  const asked = new Set(requests.map(({ parcel }) => parcel));
  for (const { parcel, phone } of seen.arrivals)
    if (!asked.has(parcel)) yield `unwanted: ${phone} got "${parcel}", which nobody asked for`;
  for (const { phone, stop, start } of seen.optOuts)
    if (stop.to === Infinity || start?.to === Infinity)
      yield `unanswered: ${phone} said STOP or START`;
}
