// Holds every reply against the books, as they were when it arrived and as they are at the end.
import { statusesOf, type Effect } from './books.ts';
import { groupBy } from './group.ts';
import type { Observations, Reply, SentCommand, Span, Status } from './observations.ts';
import {
  DONE_STATES,
  headlineOf,
  NOT_DONE_STATES,
  SAYS_DONE,
  SAYS_NOTHING_AT_ALL,
  SAYS_NOTHING_BY_ATTEMPT,
  SAYS_NOTHING_BY_MESSAGE,
  SAYS_QUOTE_REFUSED,
  SAYS_REVERSED,
} from './wording.ts';

export const nameOf = ({ phone, text }: SentCommand): string => `${phone} "${text}"`;

/** Why the reply is false, if it is. */
function falsehoodOf(
  reply: Reply,
  effects: readonly Effect[],
  mustLast: boolean,
): string | undefined {
  const { text } = reply;
  const headline = headlineOf(text);
  if (!headline) return 'it names no command';
  const { id, state, currentId, currentState } = headline;
  const had = (status: Status): boolean =>
    effects.some((effect) => statusesOf(effect, reply).includes(status));
  /** A payment that is still pending may yet move money. */
  const stands = (effect: Effect, by?: Reply): boolean =>
    (statusesOf(effect, by).at(-1) ?? 'failed') !== 'failed';
  const tookEffect = (attempt: string): boolean =>
    effects.some(
      (effect) =>
        effect.commandId === attempt && (stands(effect, reply) || (mustLast && stands(effect))),
    );

  const saysDone = [state, currentState].some((each) => DONE_STATES.includes(each));
  if ((saysDone || SAYS_DONE.test(text)) && !had('paid')) return 'it had not been done';
  if (SAYS_REVERSED.test(text) && !had('reversed')) return 'it had not been reversed';
  // Only of payments: a row of the app's may be from an attempt that began after this reply.
  const isAtBank = effects.some((effect) => effect.payment && stands(effect, reply));
  if (SAYS_NOTHING_AT_ALL.test(text) && isAtBank) return 'the bank had the payment';

  const isNotDone = (each: string): boolean =>
    NOT_DONE_STATES.includes(each) && !SAYS_REVERSED.test(text);
  const saysNothing = SAYS_NOTHING_AT_ALL.test(text) || SAYS_NOTHING_BY_ATTEMPT.test(text);
  if (isNotDone(state) && id !== currentId && tookEffect(id)) return `${id} took effect`;
  if ((saysNothing || isNotDone(currentState)) && tookEffect(currentId))
    return `${currentId} took effect`;

  const [, code] = /the code (BANK-\d+)/.exec(text) ?? [];
  return code && !effects.some(({ payment }) => payment?.id === code)
    ? "the code is another payment's"
    : undefined;
}

/** The database has forgotten a reply from the `lostTime`, which need only have been true when it arrived. */
export function* checkClaims(
  command: SentCommand,
  effects: readonly Effect[],
  lostTime?: Span,
): Generator<string> {
  for (const reply of command.replies) {
    const isForgotten = lostTime && reply.at > lostTime.from && reply.at < lostTime.to;
    const falsehood = falsehoodOf(reply, effects, !isForgotten);
    if (falsehood)
      yield `untrue: ${nameOf(command)} was told ${JSON.stringify(reply.text)}, and ${falsehood}`;
  }
}

/**
 * A reply that says "I did nothing" does not say which message it answers. Users send only what
 * should work, so the one such reply that they may get is to a quote of a prompt whose id Onceward
 * had not learned, or that it dates after the quote. That quote must then have answered nothing, and its user had to tap.
 */
export function* checkRefusals({ commands, strayReplies }: Observations): Generator<string> {
  const refusals = strayReplies.filter(({ text }) => SAYS_QUOTE_REFUSED.test(text));
  for (const { phone, text } of strayReplies)
    if (!SAYS_QUOTE_REFUSED.test(text))
      yield `unexpected: ${phone} was told ${JSON.stringify(text)}`;
  for (const command of commands)
    for (const { text } of command.replies)
      if (SAYS_NOTHING_BY_MESSAGE.test(text))
        yield `unexpected: ${nameOf(command)} was told ${JSON.stringify(text)}`;

  const commandsOf = groupBy(commands, ({ phone }) => phone);
  const refusalsOf = groupBy(refusals, ({ phone }) => phone);
  for (const phone of new Set(refusals.map((refusal) => refusal.phone))) {
    const refused = new Set(refusalsOf(phone).map(({ replyId }) => replyId)).size;
    const unheeded = commandsOf(phone).flatMap(({ answers }) =>
      answers.filter((how, index) => how === 'quote' && answers.includes('tap', index)),
    ).length;
    if (unheeded < refused)
      yield `untrue: ${phone} was told that ${refused} quotes did nothing, and only ${unheeded} did nothing`;
  }
}
