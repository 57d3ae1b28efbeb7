import type { Words } from './words.ts';

export const en: Words = {
  state: {
    awaiting_confirmation: 'To confirm',
    awaiting_step_up: 'Code needed',
    awaiting_approval: 'Approval needed',
    executing: 'In progress',
    outcome_unknown: 'Not known yet',
    executed: 'Done',
    failed: 'Failed',
    rejected: 'Not done',
    discarded: 'Discarded',
    expired: 'Expired',
    compensated: 'Undone',
    refused: 'Refused',
    cancelled: 'Cancelled',
  },
  reason: {
    unknown_sender: 'This number is not registered here.',
    missing_scope: 'You are not allowed to do this. An admin can give you the role for it.',
    paused: 'An admin has paused this command for now.',
    idempotency_conflict: 'The same was sent before with a different note.',
    discarded: 'It was discarded.',
    expired: 'No answer came in time.',
    too_many_guesses: 'There were too many wrong codes.',
    totp_locked: 'There were too many wrong codes. Wait 15 minutes, then send the command again.',
    denied: 'The approver denied it.',
    no_approver: 'It needs approval, and nobody else can give it. Ask an admin.',
    approvers_opted_out:
      'It needs approval, and everyone who can give it has turned off messages. Ask one of them to send START, then send it again.',
    opted_out: 'It needed an answer from you, and you had turned off messages.',
    no_authenticator:
      'It needs a code from an authenticator app. Ask an admin to set one up for you.',
    definition_changed: 'The command was changed while this one waited.',
    stale_revision: 'It has changed since this was asked for.',
    original_took_effect: 'The earlier attempt reached the provider after all.',
    overlap: 'Another command that asks for the same started while this one waited.',
    same_took_effect:
      'An earlier command that asked for the same reached the provider after all, so I did not send this one.',
    bad_argument: 'One of its values cannot be sent to the provider.',
    handler_error: 'Something went wrong on our side.',
    amount_not_supported: 'The provider cannot take that amount.',
    card_declined: 'The card was declined.',
    link_expired: 'The payment link expired before it was paid.',
    delayed_payment_failed: 'The payment was started, but it did not clear.',
    payer_timed_out: 'The payment was not approved in time.',
    payer_cancelled: 'The payment request was cancelled on the phone.',
    payer_lacks_funds: 'The balance was too low for this payment.',
    payer_wrong_pin: 'The PIN was wrong.',
    payer_busy: 'The phone was busy with another request. Wait a minute.',
    provider_refused: 'The provider refused it.',
    provider_unreachable: 'The provider could not be reached.',
    not_found_at_provider: 'The provider has no record of it.',
    resolved_failed: 'An admin checked, and it did not go through.',
    overruled: 'An admin checked, and recorded it as not paid.',
    stopped_by_admin: 'An admin stopped it before it was sent.',
    reversed: 'The payment was reversed, so the money went back to where it came from.',
    original_reversed: 'What it would undo turned out not to stand, so I did not send it.',
    awaiting_payer: 'It is waiting to be paid.',
    link_lost:
      'The provider has it, but the link or code to pay with did not reach me. An admin has been told.',
    erased: 'Its details were erased, so its outcome can no longer be changed.',
    changed_later: 'This was changed later, so these details may no longer hold.',
    cancelled_in_part: 'Part of it was taken back later.',
    undone: 'It was undone later.',
    beyond_rights: 'That role or person has rights that you do not have.',
    last_admin: 'That is the last admin. Make someone else an admin first.',
    no_such_person: 'Nobody here has that number or id.',
    nothing_held: 'That person has no roles on hold.',
    no_such_effect: 'That command sent nothing to a provider.',
    still_in_flight: 'It is still on its way to the provider. Try again later.',
    too_early: 'The provider may still act on it. Try again in {wait}.',
    already_settled: 'Its outcome is known already.',
    facts_changed: 'Its details changed while it waited for an answer.',
    edited: 'Its sender edited or deleted a message while it waited.',
    withdrawn:
      'Its sender discarded it, or edited or deleted a message, before it left. I did not send it.',
    cancelled: 'It was cancelled later.',
    time_passed: 'That time has passed. Please send the command with a later one.',
    time_not_offered: 'That time is no longer offered. Please send the command with another.',
  },
  cause: {
    forwarded: 'I am asking because your message was forwarded.',
    old_message: 'I am asking because your message is over 10 minutes old.',
    target_changed: 'I am asking because this was changed after you wrote.',
    definition_changed: 'I am asking again because the command was changed in the meantime.',
    rekeyed:
      'This command was changed lately, so I cannot tell whether you have sent it before. Check *history* first.',
    restored:
      'Our records were restored from a backup, so I may have forgotten recent commands. If you were already told that this was done, do not confirm it.',
    overlap: '{id} asks for the same ({state}). Go ahead only if it should happen twice.',
    loose_match: 'This is what I found for your words. Please check that it is what you meant.',
    assembled: 'Please check that I put this together correctly.',
    repeat: 'This does {id} once more, on purpose.',
    other_note: 'This is separate from {id}, which has a different note.',
    retry: 'This tries {id} again.',
    undo: 'This undoes {id}: {what}',
    facts_changed: 'I am asking again because the details have changed. Please read them.',
    edited:
      'You edited or deleted a message after this one, and I cannot see which. Check that this is still what you want.',
    new_day:
      'It is just past midnight, so please check the date. If you sent this before midnight too, that was another command.',
  },
  objection: {
    unknown_sender: 'This number is not registered here. Ask the business to add you.',
    missing_scope: 'You are not allowed to do this. An admin can give you the role for it.',
    paused: 'An admin has paused this command for now.',
    no_such_command: 'I found no command {id} of yours. Send *history* to see them.',
    nothing_shown: 'There is no earlier command to go by. Send *help* to see what you can do.',
    nothing_open: 'Nothing is waiting for your answer. Send *history* to see your commands.',
    several_open:
      'More than one command is waiting. Use its buttons, or send *pending* to see them.',
    needs_code: 'A plain yes is not enough for {id}. Tap Confirm, or send *confirm* and its code.',
    answer_too_old:
      'You wrote that before I asked about {id}, so it did not count. Please answer again.',
    answer_forwarded: 'A forwarded answer does not count. Please type it yourself.',
    invalid_token: 'That button is not valid for you. Nothing was done.',
    wrong_code: 'That code is not right. Nothing was done. Check it, or tap Confirm.',
    wrong_totp:
      'That code is not right. {id} is still waiting for the one in your authenticator app.',
    used_totp: 'That code was used already. Wait for the next one, then send it for {id}.',
    own_command: 'Someone else has to approve or deny {id}, since it is yours.',
    not_executed: '{id} has not been carried out. Send *status {id}* to see how it stands.',
    not_known:
      'The outcome of {id} is not known yet, so I did nothing. Send *status {id}* to see how it stands.',
    nothing_to_repeat:
      '{id} did not go through, so there is nothing to repeat. To try it again, send *retry {id}*',
    not_failed:
      '{id} has not failed, so I will not try it again. Send *status {id}* to see how it stands.',
    never_started: '{id} was never started. Just send the command again.',
    was_conflict:
      '{id} was never started, since the same was sent before with a different note. For a second one, send *again {id}*',
    no_undo: '{id} cannot be undone from here.',
    is_undo: '{id} is itself an undo, so it cannot be repeated or undone.',
    erased: 'The details of {id} were erased, so nothing can be done with it. Nothing was changed.',
    superseded: 'That has been taken care of already. Nothing was repeated.',
    definition_changed: 'The command has changed since {id}. Please type it afresh.',
    tampered: 'The record of {id} failed a safety check, so I did nothing. An admin has been told.',
    still_going: '{id} has not ended yet, so I did nothing. Send this again once it has.',
    cancelled: '{id} was cancelled already, so there is nothing to undo.',
  },
  button: {
    confirm: 'Confirm',
    discard: 'Discard',
    approve: 'Approve',
    deny: 'Deny',
    choose: 'Choose',
    more: 'More',
    leaveOut: 'Leave it out',
    tryAgain: 'Try again',
  },
  unit: { second: 'second|seconds', minute: 'minute|minutes', hour: 'hour|hours', day: 'day|days' },
  or: 'or',

  command: {
    note: 'Note: {note}',
    noteOfUndone: 'Its note: {note}',
    confirmSimple: 'Within {time}, tap Confirm, or send *yes* or *confirm {code}*',
    confirmStrict: 'Within {time}, tap Confirm or send *confirm {code}*',
    confirmElsewhere: 'It is waiting for its sender to confirm it.',
    lapsed:
      'It needed an answer, but I could not reach you in time. Send *status {id}* to see how it stands.',
    askTotp: 'Send the 6-digit code from your authenticator app, or *no* to discard it.',
    fromApi: 'Another system asked for this in your name.',
    askApproval: '{who} asks for your approval.',
    approveHow: 'Within {time}, tap a button, or send *approve {id}* or *deny {id}*',
    awaitsApproval: 'It is waiting for an approver. I will tell you the answer.',
    approved: 'You approved {id}. Its sender will be told the outcome.',
    executing: 'I will tell you the outcome.',
    slow: 'This is taking longer than usual. Please do not do it another way. I will tell you the outcome.',
    accepted:
      'The provider is processing it. Please do not do it another way. I will tell you the outcome.',
    cannotStop: 'It may have reached the provider already, so I cannot stop it.',
    unknown:
      'The provider gave no clear answer, so it may or may not have gone through. Please do not pay or do it another way. I will tell you as soon as it is known.',
    corrected:
      'Correction: I said that this had failed, but it did go through. Please do not send it again.',
    overturned: 'Correction: I said that this was done, but it does not stand.',
    standsAgain:
      'Correction: I said that {id} had undone or refunded this, but {id} did not go through in the end.',
    mayBeForgotten:
      'Our records were restored from a backup. If you confirmed or retried this before that, it may have gone through, so check with an admin.',
    mayStillGoThrough:
      'The provider had not finished with it, so it may still go through, and I will tell you if it does. Do not use any earlier link or code.',
    refusedWith: 'It was refused: {reason}.',
    nothingChanged: 'Nothing was changed.',
    nothingMoved: 'Nothing was changed and no money moved.',
    retryHint: 'To try again, send *retry {id}*',
    retryIfChanged: 'If that changes, send *retry {id}*',
    sendAgain: 'If you still want it, send the command again.',
    alreadyDone: 'This was already done, and was not repeated.',
    otherChoiceHint:
      'You chose this with the same words before. For something else, type more of its name.',
    againHint: 'For one more, send *again {id}*',
    againAfterUndo: 'To do it anew, send *again {id}*',
    alreadyEnded: 'This is the earlier outcome. Nothing was repeated.',
    alreadyStarted:
      'I have this already and will not do it twice. To check on it, send *status {id}*',
    lastDuplicate: 'I will not answer more repeats of this for a minute.',
    conflict:
      'The same was sent before with a different note, as {original} ({state}). I cannot tell whether you mean one or two, so I did nothing. For a second one, send *again {id}*',
    repeated: 'It was repeated as {id} ({state}).',
    withOtherNote: 'One with a different note is {id} ({state}).',
    redone: 'What it undid was done anew as {id} ({state}).',
    replaced: 'Its place was taken by {id} ({state}).',
    retried: 'It was tried again as {id} ({state}).',
    undone: 'Its undo is {id} ({state}).',
    noAnswer: 'I could not get that just now. Please try again in a moment.',
    askApprovalConfirmed:
      'The system {system} asks for your approval in the name of {who}, who has confirmed it.',
    askApprovalUnconfirmed:
      'The system {system} asks for your approval in the name of {who}, who has neither typed nor confirmed it.',
    seeStatus: 'To answer it, send *status {id}*',
    nothingByMessage:
      'I did nothing with this message. Anything that you sent earlier stands as it was.',
    nothingChangedByAttempt: 'This attempt changed nothing.',
    nothingMovedByAttempt: 'This attempt moved no money.',
    endedAt: 'This is the earlier outcome, from {time}. Nothing was repeated.',
    earlierAttempt: 'The earlier attempt is {id} ({state}).',
    cancelled: 'It was cancelled later.',
    changedByOther: 'Someone else has changed this, with {id}: {what}',
    cancelledInPartByOther: 'Someone else has taken back part of this, with {id}: {what}',
    undoneByOther: 'Someone else has undone this, with {id}.',
    cancelledByOther: 'Someone else has cancelled this, with {id}: {what}',
  },

  ask: {
    file: 'Please send the {name}, as {kinds}.',
    location: 'Please send the {name} as a location.',
    list: 'What would you like? Send the whole list, with how many of each and a comma between items.',
    money: 'How much? For example: {example}',
    integer: 'What number for {name}?',
    id: 'Which {name}?',
    enum: 'Which {name}?',
    text: 'What is the {name}?',
    choice: 'Which {name}? Type its name.',
    date: 'What date? For example: {example}',
    phone: 'What phone number? Start with + and the country code.',
    decimal: 'What number for {name}? For example: {example}',
    time: 'What time? For example: {example}',
    datetime: 'Which day, and what time? For example: tomorrow at {example}',
    boolean: '{name}: yes or no?',
  },
  problem: {
    too_many_lines: 'That is too many items. The most is {limit}.',
    in_line:
      'I am not sure what “{typed}” asks for. Name only what you want. If that is all one name, put it in quotes.',
    unreadable: 'I could not read “{typed}”.',
    unclear: '“{typed}” may mean more than one thing, so I will take it step by step.',
    too_many_decimals: '“{typed}” has too many decimals, and I never round.',
    other_currency: 'This takes amounts in {currency} only.',
    ambiguous: 'By “{typed}”, do you mean {readings}?',
    too_small: '“{typed}” is too little. The least is {limit}.',
    too_large: '“{typed}” is too much. The most is {limit}.',
    too_long: 'That is too long. The most is {limit} characters.',
    other_unit: 'This takes quantities in {unit} only.',
    no_unit: 'This takes a number with no unit.',
    lacks_time: '“{typed}” still needs a time.',
    lacks_date: '“{typed}” on which day? Choose one, or type a date.',
    repeated_time: 'The clocks go back that day, so “{typed}” comes twice. Do you mean {readings}?',
    skipped_time: 'The clocks go forward that day and skip “{typed}”, so there is no such time.',
    has_seconds: '“{typed}” has seconds, and I take whole minutes only.',
    outside_hours: '“{typed}” is outside the hours, which are from {from} to {to}.',
    closed_day: '“{typed}” is not on one of these days: {days}.',
    past: '“{typed}” has already passed.',
  },
  choice: {
    several: 'I found {count} for “{typed}”. Which one do you mean?',
    tooMany: 'I found more than {count} for “{typed}”. Which one do you mean?',
    how: 'Tap Choose, or send its number, or more words of its name.',
    howMore: 'The last row, More, shows the others.',
    none: 'I found nothing for “{typed}”. Please type another name.',
    noneOfThese: 'None of these fits “{typed}”.',
    gone: 'One of these is no longer available. Please type the name of what you want.',
    failed:
      'I could not search just now, so this message did nothing. Please send it again in a moment.',
  },
  basket: {
    suggestion: 'Do you mean {list}?',
    which: 'I can read that in more than one way. Which do you mean?',
    option: 'Option {number}',
    yes: 'Yes',
    orAgain:
      'Or send the whole list again, with a number before each item and a comma between items.',
    tooMuch: 'With “{typed}”, there would be too much of one item. The most is {limit}.',
    howMany:
      'I could not tell the quantity in “{typed}”. Write it before the item, as in “{example} …”.',
  },
  fileKind: {
    image: 'a photo',
    pdf: 'a PDF',
    office: 'a Word, Excel or PowerPoint file',
    text: 'a text file',
  },
  attachment: {
    too_large: 'That file is too large. The most is {limit}.',
    wrong_kind: 'I cannot use that kind of file. I need {kinds}.',
    too_many: 'That is too many files for one day. Please try again tomorrow.',
    unavailable: 'I could not download that file. Please send it again.',
    notWhatWasAsked: 'I did not use that, since it is not what I asked for.',
    takesNone:
      '“{usage}” does not take that attachment, so I did nothing. To go ahead, send the words alone.',
    cannotUse: 'I cannot use that kind of message. Please type your command, or send *help*.',
    fileFor: 'What is this file for?',
    locationFor: 'What is this location for?',
    oneAtATime: 'I can take only one file at a time. Choose what it is for, and I will ask for it:',
    notPartOfWaiting: 'I have not added that to any command.',
    seeFile: 'It comes with a file. If you cannot see it here, open {id} in the console.',
    cartDiffers:
      'The prices in your cart differ from ours. The prices shown here are the ones that apply.',
    cartUnchecked: 'The prices in your cart may be out of date. Our current prices apply.',
  },
  chat: {
    unknown: 'I did not understand that, so I did nothing. Send *help* to see what you can do.',
    notStarted:
      'All right. This message started nothing, and stopped nothing. Send *history* to see your commands.',
    didYouMean: 'I did not understand that, so I did nothing. Did you mean:',
    leftover: 'I did not understand “{leftover}”, so I did nothing. Please write it like this:',
    ambiguous: 'That can be read in more than one way, so I did nothing:',
    noteIgnored:
      'A note goes with the command itself, so I did nothing. Please send that without the note.',
    noteTooLong: 'A note can have at most {limit} characters, so I did nothing.',
    draftDropped: 'All right, I dropped that. Nothing was done.',
    questionOver: 'That question is no longer open. Please send the command again.',
    tapTooLate: 'That question is no longer open, so I did nothing.',
    sendIfNotBegun: 'If that command has had no prompt or result, please send it again.',
    answerExpired:
      '{id} has expired, so your answer came too late and I did nothing. If you still want it, send the command again.',
    answerReplaced: 'Your answer was for {id}, which this one has replaced, so it did not count.',
    answerQuestion: 'Please answer my last question, or send *no* to drop it.',
    wayOut: 'To drop this, send *no*',
    notAnAnswer: 'That does not answer what I asked, so I did nothing.',
    voice: 'I cannot listen to voice messages. Please type your command, or send *help*.',
    voiceHeard: 'I heard: “{heard}”',
    voiceNoAnswer:
      'A voice message cannot confirm, approve, deny or discard, or give a code, so I did nothing. Please tap the button, or type your answer.',
    voiceFailed:
      'I could not make out that voice message, so I did nothing. Please try again, or type it.',
    voiceTooLong:
      'That voice message is too long, so I did nothing. Please send a shorter one, or type it.',
    voiceTooMany:
      'I cannot listen to more voice messages just now, so I did nothing. Please type it.',
    media: 'I can only read typed messages. Please type your command, or send *help*.',
    unreadable:
      'WhatsApp did not give me that message in a form I can read. Please type it, or send *help*.',
    edited: 'I do not act on edited messages. Please send it as a new message.',
    editedCommand:
      'Editing a message does not change what I did with it. For something else, send a new message.',
    deletedCommand: 'Deleting a message does not undo what I did with it.',
    rolesHeld:
      'Your number or account has changed, so your extra roles are on hold until an admin approves.',
    languageSet: 'I will write to you in English.',
    welcome: 'You are welcome.',
    goingQuiet:
      'I will stop answering messages like these for now, in case they are automatic. Nothing was done. Send *help* or any command to go on.',
    stopped:
      'I will send you no more messages that you did not ask for. You will still get answers, and the outcome of your payments. Send *START* to turn them back on.',
    started:
      'Messages are on. Send *STOP* to turn off those that you did not ask for, or *help* to see what you can do.',
    howToStop: 'To stop the messages that you did not ask for, send *UNSUBSCRIBE*.',
    rateLimited:
      'That is too many messages. I will ignore new ones for up to a minute, except confirmations. Later, *history* shows what I skipped.',
    parked:
      'Something went wrong on our side, and I could not handle your message “{typed}”. Nothing was done. An admin has been told.',
    pleaseChoose: 'I did nothing. Please tap one of the choices, or type the command.',
    quoteUnknown:
      'I know of no command in the message that you quoted, so I did nothing. Send *history* to see your commands and their ids.',
    editedUnknown:
      'I do not act on edited messages, and an edit undoes nothing that I have done. Please send it as a new message.',
    wayOutOfYesOrNo: 'To drop this, send *discard*',
  },
  list: {
    help: 'Here is what you can do. Type a command, or choose one.',
    helpMore: 'Also: {words}',
    helpTopic: '“{topic}” is not a command that you can use. Send *help* to see them all.',
    pending: 'Still open:',
    noPending: 'Nothing is open.',
    waiting: 'Still waiting for your answer:',
    discardHow: 'To drop it, send *discard {id}*',
    denyHow: 'To refuse it, send *deny {id}*',
    history: 'Your latest commands:',
    noHistory: 'You have sent no commands yet.',
    rate_limited: 'Skipped, too many messages',
    parked: 'Could not be handled',
    why: 'How it went:',
    records: 'Newest records of {id}:',
    noRecords: 'There are no records of {id}.',
    unresolved:
      'Check these with the provider, then send *resolve*, the id, and *done* or *failed*:',
    noUnresolved: 'Nothing is in doubt.',
    cutShort: 'There are more than I can list here.',
  },
  offer: {
    invalid: 'That button no longer works, or was not sent to you. I did nothing.',
    tooOld: 'That message is over a day old, so I did nothing. You can type: {usage}',
    outdated:
      'What that button does has changed since I sent it, so I did nothing. Send *help* to see what you can do.',
    noLongerStands: 'That button no longer applies, so I did nothing.',
    range: 'Items {first} to {last} of {total}.',
    single: 'Item {first} of {total}.',
    listChanged: 'The list has changed since the last page, so I started it again.',
    listEnded: 'That was the whole list.',
  },
  takeover: {
    waiting:
      'I have asked our team to answer you here. Write what you need, and they will see it. If nobody comes within {time}, I will tell you. To go back to me, send *bot*.',
    joined:
      'Someone from our team has joined this chat, and your messages go to them. To go back to me, send *bot*.',
    signature: 'A person from our team wrote:',
    back: 'You are talking to the bot again. Send *help* to see what I can do.',
    unanswered:
      'Sorry, nobody from our team has answered you. You are talking to the bot again. Send *help* to see what I can do.',
    last_unanswered:
      'Our team has not answered your last message. You are talking to the bot again. Send *help* to see what I can do.',
    unavailable:
      'I am a bot, and there is nobody here that I can pass you to. Send *help* to see what I can do.',
    too_often:
      'I have asked our team several times, and nobody has answered, so I will not ask again for now. Please try tomorrow. Send *help* to see what I can do.',
    plainYes:
      'While this chat is with our team, a plain yes confirms nothing. Tap the button, or send the code.',
    quoteToAnswer:
      'This chat is with our team. To answer me, use a button, or reply to this very message.',
    staffCalled: '{who} is waiting for a person.',
    staffAbout: 'It is about {command}.',
    staffWhere:
      'Answer in the console, under Conversations: {id}. What you write here does not reach them.',
    staffLink: 'Answer in the console. What you write here does not reach them.\n{link}',
  },
  signIn: {
    link: 'Open this link to sign in to the console. It works once, within {minutes} minutes. Whoever opens it acts as you, so give it to nobody.',
    hint: 'To sign in to the console, send *console*.',
    tooLate: 'I can no longer give you a link for that message. Send *console* again.',
    noAddress:
      'Signing in from chat is not set up. Ask whoever runs this service to set its public address (ONCEWARD_PUBLIC_URL), or for a token.',
  },
  step: {
    'command.accepted': 'received',
    'confirmation.accepted': 'confirmed',
    'confirmation.refused': 'a wrong code was sent',
    'step_up.passed': 'second check passed',
    'step_up.denied': 'denied',
    'effect.sent': 'sent to the provider',
    'effect.unknown': 'no clear answer from the provider',
    'effect.resolved': 'settled by an admin',
    'observation.emitted': 'came again, and was not repeated',
    'execution.executed': 'done',
    'execution.failed': 'failed',
    'execution.rejected': 'ended without effect',
    'execution.reinstated': 'stands again, since its undo failed',
    'execution.compensated': 'undone',
  },
  alertCause: {
    undeclared_failure:
      'The provider answered with success, but its body says “failed”. Declare `outcome` for this command, so that I can read it.',
    unlisted_status:
      'The provider answered with a status that `outcome` does not list. Check `outcome.field` and its values in the registry.',
    address_changed: 'It was sent to an earlier address of {provider}, so look for it there.',
    link_lost:
      'The payer never got a link or code. Close it at {provider} and record it as failed, so that they can try again.',
    restored: 'It may have been sent in the time that the restore lost.',
  },
  alert: {
    effect_unknown:
      'Nobody knows whether this went through. Look for the reference {effect} at {provider}, then send *resolve {id} done* or *resolve {id} failed*',
    effect_contradicted:
      'This was recorded as failed, but {provider} has it after all, under the reference {effect}. Check it, then send *resolve {id} done*',
    retried:
      'It was also tried again as {id}. If that was sent already, it may have happened twice.',
    effect_reversed:
      'This was recorded as done, but {provider} now shows it as failed or reversed, under the reference {effect}. Its sender has been told. Check it, then send *resolve {id} failed*',
    effect_disputed:
      'This is recorded as done, but {provider} says that it failed. Look for the reference {effect}, then send *resolve {id} done* or *resolve {id} failed*',
    undone:
      'It was also undone with {id}. If that was sent already, the money may have gone back twice.',
    effect_unbooked:
      'The outcome is known, but our own records could not be updated. I keep trying; the log has the error.',
    log_tampered:
      'The evidence log was altered outside Onceward. Nothing more is sealed until it is restored.',
    row_tampered:
      'The stored record of {id} was altered outside Onceward. That command is stopped.',
    message_parked: 'A message from {who} kept failing and was set aside. The log has the error.',
    roles_held:
      '{who} has a changed number or account, so these roles are on hold: {roles}. If it is really them, send *reinstate {id}*',
  },
};
