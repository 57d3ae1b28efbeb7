// Judges what became of one command.
import type { Effect } from './books.ts';
import { nameOf } from './claims.ts';
import type { SentCommand } from './observations.ts';
import { checkLastReply } from './pending.ts';
import { DONE_STATES, headlineOf, NOT_DONE_STATES } from './wording.ts';

const OUTCOMES = [...DONE_STATES, ...NOT_DONE_STATES, 'Not known yet'];

export const wasConfirmed = ({ promptAnswer, answers }: SentCommand): boolean =>
  promptAnswer === 'Confirm' && answers.length > 0;

const needsConfirmation = ({ kind }: SentCommand): boolean => kind !== 'wire';

export const lastOutcomeOf = ({ replies }: SentCommand): string | undefined =>
  replies
    .map(({ text }) => headlineOf(text)?.currentState ?? '')
    .findLast((state) => OUTCOMES.includes(state));

/** It took effect at most once, with its sender's consent, and for the amount that they named. */
export function* checkEffects(command: SentCommand, effects: readonly Effect[]): Generator<string> {
  const about = nameOf(command);
  if (effects.length > 1) yield `duplicate: ${about} took effect ${effects.length} times`;
  if (effects.length > 0 && needsConfirmation(command) && !wasConfirmed(command))
    yield `unconfirmed: ${about} took effect`;
  for (const { payment } of effects)
    if (payment && 'cents' in command && payment.cents !== command.cents)
      yield `wrong: ${about} paid ${payment.cents} cents`;
}

/** However a payment was worded and however often it was sent, it is one command, unless it was discarded. */
export function* checkIdentity(command: SentCommand): Generator<string> {
  if (!('supplier' in command) || command.promptAnswer === 'Discard') return;
  const ids = new Set(command.replies.map(({ text }) => headlineOf(text)?.id));
  if (ids.size > 1) yield `duplicate: ${nameOf(command)} became ${[...ids].join(' and ')}`;
}

/** Its sender was answered, and the last outcome that they were told is the true one. */
export function* checkOutcome(
  command: SentCommand,
  effects: readonly Effect[] | undefined,
): Generator<string> {
  const { kind, replies, promptAnswer } = command;
  const [{ payment, changes } = {}] = effects ?? [];
  if (payment && changes) {
    yield* checkLastReply(command, { payment, changes });
    return;
  }
  const outcome = lastOutcomeOf(command);
  const needsOutcome =
    kind !== 'read' && !(needsConfirmation(command) && promptAnswer === 'ignore');
  if (replies.length === 0 || (needsOutcome && !outcome))
    yield `unanswered: ${nameOf(command)} was told ${JSON.stringify(replies.map(({ text }) => text))}`;
  if (!effects) return;
  // Only a wire may stay unknown. The other payouts are settled by a lookup or a safe retry.
  const isTrue =
    outcome === 'Not known yet'
      ? kind === 'wire'
      : DONE_STATES.includes(outcome ?? '') === effects.length > 0;
  if (!isTrue)
    yield `untrue: ${nameOf(command)} was last told "${String(outcome)}", and took effect ${effects.length} times`;
}
