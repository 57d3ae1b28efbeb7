// A command that a system sends for a person. It meets all that it would meet in their chat.
import { holdActor, type Actor } from '../access/actors.ts';
import { callerOf, type Caller } from '../access/caller.ts';
import type { CallAnswer } from '../effects/provider.ts';
import { attest } from '../evidence/records.ts';
import { hasStopped } from '../protocol/chat/consent.ts';
import { isAwaiting } from '../protocol/lifecycle.ts';
import { chooseAndSend, type Choosing, type Unchosen } from './choose/choose.ts';
import type { NeedsFetch, Outcome } from './command/outcome.ts';
import { subjectOf } from './command/record.ts';
import { countPrompt } from './command/rights/api-prompts.ts';
import { isBeyond } from './command/rights/roles.ts';
import type { Work } from './command/work.ts';

export type Submission = Pick<
  Choosing,
  'definition' | 'args' | 'mentions' | 'labels' | 'note' | 'expectedRevision'
>;

export async function submitFor(
  work: Work,
  system: Caller,
  { id }: Actor,
  submission: Submission,
  fetched: CallAnswer | undefined,
): Promise<Outcome | NeedsFetch | Unchosen | { readonly kind: 'beyond_rights' }> {
  const person = await holdActor(work.tx, work.tenant.id, id);
  if (isBeyond(work, system, person)) return { kind: 'beyond_rights' };

  const caller = callerOf(person, work.registry);
  const mayNotAsk = hasStopped(person);
  const outcome = await chooseAndSend(
    { ...work, mayNotAsk },
    {
      ...submission,
      caller,
      language: person.language ?? work.registry.language,
      fetched,
      sentBy: system.id,
      channel: 'api',
      forwarded: false,
    },
  );
  if (outcome.kind === 'needs_fetch') return outcome;

  const subject =
    'record' in outcome ? subjectOf(outcome.record, system.id) : { actor_id: system.id };
  attest(work, subject, 'api.submitted', {
    subject_id: person.id,
    command: submission.definition.id,
  });
  // The prompt and its tokens go to the person's own chat, and never back to the system.
  if (outcome.kind === 'news' && isAwaiting(outcome.record.state) && !mayNotAsk) {
    await countPrompt(work, person.id);
    await work.engine.tell(work, person.id, outcome);
  }
  return outcome;
}
