/** Why a command did not execute. A handler's refusal brings a code of its own. */
export const REASONS = {
  unknown_sender: 'The sender has no role, and the registry has no default role',
  missing_scope: 'The actor lacks a scope of the command',
  paused: 'An admin has paused the command',
  idempotency_conflict: 'A live command has the same key and another fingerprint',
  discarded: 'The actor discarded it',
  expired: 'Its confirmation, code or approval did not come in time',
  too_many_guesses: 'Too many wrong codes were sent',
  totp_locked: 'Too many wrong TOTP codes were sent',
  denied: 'An approver denied it',
  no_approver: 'Nobody else holds the scope that approves it',
  approvers_opted_out: 'Everyone who could approve it has said STOP',
  opted_out: 'A system sent it, it needed an answer, and the person has said STOP',
  no_authenticator: 'It needs a TOTP code, and the actor is not enrolled',
  definition_changed: 'The command was edited or removed while this one waited',
  facts_changed: 'What its prompt showed had changed by the time of the answer',
  edited: 'Its sender edited or deleted some message while it waited, so they were asked again',
  withdrawn:
    'Before anything was sent to the provider, its sender discarded it, or its message was or may have been edited or deleted',
  stale_revision: 'Its target is no longer at the revision that its sender expected',
  original_took_effect: 'The command that this one retries turned out to have taken effect',
  overlap:
    'Another command that asks for the same started while it waited, so its sender was asked again',
  same_took_effect:
    'Before it was sent, a failed command that asked for the same turned out to have reached the provider',
  bad_argument:
    "An argument cannot be put in the provider's address, or an undo needs a result that the original lacks",
  time_passed: 'A `date` or `datetime` that must be in the future has passed',
  time_not_offered:
    'A `datetime` is no longer within the hours or the days that its argument takes',
  handler_error: 'The handler threw or ran out of time, and was rolled back',
  amount_not_supported: 'The provider cannot take the amount, or not without rounding it',
  card_declined: 'The card was declined',
  link_expired: 'The payment link expired unpaid',
  delayed_payment_failed: 'The payer chose a method that takes time, and it failed',
  payer_timed_out: 'The payer did not approve the payment in time',
  payer_cancelled: 'The payer turned the request down',
  payer_lacks_funds: "The payer's balance is too low",
  payer_wrong_pin: 'The payer entered a wrong PIN',
  payer_busy: "The payer's phone was busy with another request",
  provider_refused: 'The provider refused: nothing happened',
  provider_unreachable: 'No attempt reached the provider',
  not_found_at_provider: 'The provider had no trace of it once `settle` had passed',
  resolved_failed: 'A person found that it did not happen',
  overruled: 'A person ruled that it has not happened, while the provider showed it as pending',
  stopped_by_admin: 'A person stopped it before anything was sent to the provider',
  reversed: 'The money moved, and has come back',
  original_reversed: 'The command that this one undoes turned out not to stand',
  awaiting_payer: 'It is in progress, and waits for the payer to act',
  link_lost: "It is in progress, and the provider's answer with the payer's link or code was lost",
  cancelled: 'It executed, and the handler of a later command cancelled it',
  changed_later: 'It executed, and the handler of a later command changed what it had made',
  cancelled_in_part: 'It executed, and the handler of a later command took part of it back',
  undone: 'Its compensating command executed',
  beyond_rights: 'The role, or the person, has a right that the actor lacks',
  last_admin: 'It would leave the tenant with no admin',
  no_such_person: 'Nobody is known by that number or id',
  nothing_held: 'The person has no roles waiting for approval',
  no_such_effect: 'The command has no effect on the ledger',
  still_in_flight: 'It is waiting to be sent, or the provider is being called',
  too_early: '`settle` has not passed, so the provider may yet act',
  erased: 'Its details were erased with a person, so its outcome can no longer be changed',
  already_settled: 'The outcome of the effect is known already',
} as const;

export type Reason = keyof typeof REASONS;

export const STALE = 'stale_revision' satisfies Reason;
export const AWAITING_PAYER = 'awaiting_payer' satisfies Reason;
export const FACTS_CHANGED = 'facts_changed' satisfies Reason;

/** Codes go into evidence, which must never hold typed text. */
export const CODE = /^[a-z][a-z0-9_]{0,63}$/;

/** Why a command asks for confirmation whatever the registry says. */
export const CAUSES = [
  'forwarded',
  'old_message',
  'target_changed',
  'definition_changed',
  'rekeyed',
  'assembled',
  'repeat',
  'other_note',
  'retry',
  'undo',
  'facts_changed',
  'edited',
  'restored',
  'overlap',
  'loose_match',
  'new_day',
] as const;

export type Cause = (typeof CAUSES)[number];
