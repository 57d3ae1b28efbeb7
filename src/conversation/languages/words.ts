import type { Objection } from '../../engine/command/outcome.ts';
import type { RecordType } from '../../evidence/catalogue.ts';
import type { State } from '../../protocol/lifecycle.ts';
import type { Cause, Reason } from '../../protocol/reasons.ts';
import type { ArgSpec } from '../../registry/args/spec.ts';
import type { TakeoverText } from '../../registry/compile/takeover.ts';
import type { FileKind } from '../../values/file-kinds.ts';

type Texts<Name extends string> = Readonly<Record<Name, string>>;

/**
 * All that Onceward says in one language. A reply is short and plain: it says what happened,
 * whether money moved, and what to send next. `{id}` and the like are filled in by whoever says it.
 */
export interface Words {
  readonly state: Texts<State | 'refused' | 'cancelled'>;
  readonly reason: Texts<Reason>;
  readonly cause: Texts<Cause>;
  readonly objection: Texts<Objection>;
  readonly button: Texts<
    'confirm' | 'discard' | 'approve' | 'deny' | 'choose' | 'more' | 'tryAgain' | 'leaveOut'
  >;
  /** `one|several` */
  readonly unit: Texts<'second' | 'minute' | 'hour' | 'day'>;
  readonly or: string;

  readonly command: Texts<
    | 'note'
    | 'noteOfUndone'
    | 'confirmSimple'
    | 'confirmStrict'
    | 'confirmElsewhere'
    | 'lapsed'
    | 'askTotp'
    | 'fromApi'
    | 'askApproval'
    | 'approveHow'
    | 'awaitsApproval'
    | 'approved'
    | 'executing'
    | 'slow'
    | 'accepted'
    | 'cannotStop'
    | 'unknown'
    | 'corrected'
    | 'overturned'
    | 'mayStillGoThrough'
    | 'standsAgain'
    | 'mayBeForgotten'
    | 'refusedWith'
    | 'nothingChanged'
    | 'nothingMoved'
    | 'retryHint'
    | 'retryIfChanged'
    | 'sendAgain'
    | 'alreadyDone'
    | 'otherChoiceHint'
    | 'againHint'
    | 'againAfterUndo'
    | 'alreadyEnded'
    | 'alreadyStarted'
    | 'lastDuplicate'
    | 'conflict'
    | 'repeated'
    | 'withOtherNote'
    | 'redone'
    | 'replaced'
    | 'retried'
    | 'undone'
    | 'noAnswer'
    | 'askApprovalConfirmed'
    | 'askApprovalUnconfirmed'
    | 'seeStatus'
    | 'nothingByMessage'
    | 'nothingChangedByAttempt'
    | 'nothingMovedByAttempt'
    | 'endedAt'
    | 'earlierAttempt'
    | 'cancelled'
    | 'cancelledInPartByOther'
    | 'changedByOther'
    | 'undoneByOther'
    | 'cancelledByOther'
  >;

  readonly ask: Texts<ArgSpec['type']>;
  readonly problem: Texts<
    | 'unreadable'
    | 'unclear'
    | 'too_many_decimals'
    | 'other_currency'
    | 'other_unit'
    | 'no_unit'
    | 'lacks_time'
    | 'lacks_date'
    | 'repeated_time'
    | 'skipped_time'
    | 'has_seconds'
    | 'outside_hours'
    | 'closed_day'
    | 'past'
    | 'ambiguous'
    | 'too_small'
    | 'too_large'
    | 'too_many_lines'
    | 'in_line'
    | 'too_long'
  >;
  readonly choice: Texts<
    'several' | 'tooMany' | 'how' | 'howMore' | 'none' | 'noneOfThese' | 'gone' | 'failed'
  >;
  /** Of an argument of type `list`. */
  readonly basket: Texts<
    'suggestion' | 'which' | 'option' | 'yes' | 'orAgain' | 'tooMuch' | 'howMany'
  >;
  readonly fileKind: Texts<FileKind>;
  /** Of files, pins and carts. */
  readonly attachment: Texts<
    | 'too_large'
    | 'wrong_kind'
    | 'too_many'
    | 'unavailable'
    | 'notWhatWasAsked'
    | 'takesNone'
    | 'cannotUse'
    | 'fileFor'
    | 'locationFor'
    | 'oneAtATime'
    | 'notPartOfWaiting'
    | 'seeFile'
    | 'cartDiffers'
    | 'cartUnchecked'
  >;
  readonly chat: Texts<
    | 'unknown'
    | 'didYouMean'
    | 'notStarted'
    | 'leftover'
    | 'ambiguous'
    | 'noteIgnored'
    | 'noteTooLong'
    | 'draftDropped'
    | 'questionOver'
    | 'tapTooLate'
    | 'sendIfNotBegun'
    | 'answerExpired'
    | 'answerReplaced'
    | 'answerQuestion'
    | 'wayOut'
    | 'wayOutOfYesOrNo'
    | 'notAnAnswer'
    | 'voice'
    | 'voiceHeard'
    | 'voiceNoAnswer'
    | 'voiceFailed'
    | 'voiceTooLong'
    | 'voiceTooMany'
    | 'media'
    | 'unreadable'
    | 'edited'
    | 'editedCommand'
    | 'deletedCommand'
    | 'rolesHeld'
    | 'languageSet'
    | 'welcome'
    | 'goingQuiet'
    | 'rateLimited'
    | 'stopped'
    | 'started'
    | 'howToStop'
    | 'pleaseChoose'
    | 'quoteUnknown'
    | 'editedUnknown'
    | 'parked'
  >;
  readonly list: Texts<
    | 'help'
    | 'helpMore'
    | 'helpTopic'
    | 'pending'
    | 'noPending'
    | 'waiting'
    | 'discardHow'
    | 'denyHow'
    | 'history'
    | 'noHistory'
    | 'rate_limited'
    | 'parked'
    | 'why'
    | 'records'
    | 'noRecords'
    | 'unresolved'
    | 'noUnresolved'
    | 'cutShort'
  >;
  /** Next steps and pages. */
  readonly offer: Texts<
    | 'invalid'
    | 'tooOld'
    | 'outdated'
    | 'noLongerStands'
    | 'range'
    | 'single'
    | 'listChanged'
    | 'listEnded'
  >;
  readonly takeover: Texts<
    | TakeoverText
    | 'plainYes'
    | 'quoteToAnswer'
    | 'staffCalled'
    | 'staffAbout'
    | 'staffWhere'
    | 'staffLink'
  >;
  readonly signIn: Texts<'link' | 'hint' | 'tooLate' | 'noAddress'>;
  /** The steps that `why` tells of. */
  readonly step: Partial<Texts<RecordType>>;
  /** What an alert adds for an effect with one of these reasons. */
  readonly alertCause: Texts<
    'undeclared_failure' | 'unlisted_status' | 'address_changed' | 'link_lost' | 'restored'
  >;
  readonly alert: Texts<
    | 'effect_unknown'
    | 'effect_reversed'
    | 'effect_disputed'
    | 'undone'
    | 'effect_contradicted'
    | 'retried'
    | 'effect_unbooked'
    | 'row_tampered'
    | 'log_tampered'
    | 'message_parked'
    | 'roles_held'
  >;
}
