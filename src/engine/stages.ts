// A command's stages, in order. Each returns what comes next, and only this file calls them.
//
//   admit ─┬▶ replay
//          ├▶ prompt ··answer··▶ recheck ─┬▶ ask again ▶ admit
//          ▼                              │
//        step up ◀────────────────────────┘
//          │  └··answer··▶ recheck
//          ▼                 │
//        execute ◀───────────┘
//          ▼
//        hand over   An I3 command goes on from the ledger: see `dispatch`.
import type { Caller } from '../access/caller.ts';
import { admitRequest } from './admit/admit.ts';
import { replay } from './admit/replay.ts';
import { liveCommandFor } from './admit/reserve.ts';
import type { Next, Stage } from './command/next.ts';
import type { Outcome, View } from './command/outcome.ts';
import { draftOf, type Origin, type Request } from './command/request.ts';
import type { Work } from './command/work.ts';
import { shareOutcome, takeAnswer, type Given } from './confirm/answer.ts';
import { askAgain } from './confirm/ask-again.ts';
import { prompt } from './confirm/prompt.ts';
import { recheck } from './confirm/recheck.ts';
import { stepUp } from './confirm/step-up.ts';
import { execute } from './execute/execute.ts';
import { planRecovery, type Recovery } from './recover/recover.ts';
import { handOver } from './settle/hand-over.ts';

function runStage(work: Work, next: Stage): Next | Promise<Next> {
  switch (next.stage) {
    case 'admit':
      return admitRequest(work, next.request);
    case 'replay':
      return replay(work, next);
    case 'prompt':
      return prompt(work, next, next.why);
    case 'recheck':
      return recheck(work, next);
    case 'ask_again':
      return askAgain(work, next, next.change);
    case 'step_up':
      return stepUp(work, next);
    case 'execute':
      return execute(work, next);
    case 'hand_over':
      return handOver(work, next.view, next.effect);
  }
}

/** Runs stages until the command has ended, or waits for a person or a provider. */
export async function proceed(work: Work, first: Next): Promise<Outcome> {
  let next = first;
  while ('stage' in next) next = await runStage(work, next);
  if ('record' in next) work.span.describe(next.record);
  return next;
}

/** The one way in for every mutation. */
export function submit(work: Work, request: Request): Promise<Outcome> {
  return proceed(work, { stage: 'admit', request });
}

/** Submits a request only if it is a duplicate or a conflict, so that nothing starts. */
export async function resubmit(work: Work, request: Request): Promise<Outcome | undefined> {
  const live = await liveCommandFor(work, request.caller, await draftOf(work, request));
  // Should the key be freed after all, the request is shown before it runs.
  return live && submit(work, { ...request, causes: ['assembled'] });
}

/** A person confirms, discards, approves or denies a locked command, or gives its TOTP code. */
export async function answer(
  work: Work,
  caller: Caller,
  view: View,
  given: Given,
): Promise<Outcome> {
  work.span.join(view.record);
  const next = await takeAnswer(work, caller, view, given);
  if (!('stage' in next) || next.stage === 'replay') return proceed(work, next);
  return shareOutcome(work, caller, view, await proceed(work, next));
}

/** `again`, `retry` or `undo`. */
export async function recover(work: Work, origin: Origin, recovery: Recovery): Promise<Outcome> {
  return proceed(work, await planRecovery(work, origin, recovery));
}
