// A mutation's first stage: authorize, reserve the key, then replay, reject or go on.
import { attest } from '../../evidence/records.ts';
import { linksOf, nameOf } from '../../protocol/envelope.ts';
import { envelopeDigest } from '../../protocol/key.ts';
import { STALE } from '../../protocol/reasons.ts';
import type { Json } from '../../values/json.ts';
import { after, isOlder, MINUTE } from '../../values/time.ts';
import { abandoned, endWithoutKey } from '../command/conclude.ts';
import { isSoonAfterRestore } from '../command/history/lost-time.ts';
import { stepUpOf } from '../command/history/standing.ts';
import { news, type Next, type Why } from '../command/next.ts';
import type { Outcome, View } from '../command/outcome.ts';
import { listSequel, overlapsOf } from '../command/overlaps/overlaps.ts';
import { subjectOf, type CommandRecord, type Facts } from '../command/record.ts';
import { draftOf, type Request } from '../command/request.ts';
import { isPaused } from '../command/rights/permissions.ts';
import { hasTargetChanged } from '../command/target.ts';
import { whyUntimely } from '../command/untimely.ts';
import { viewOf, type Work } from '../command/work.ts';
import { useFiles } from '../files/stored.ts';
import { authorize } from '../handlers/authorize.ts';
import { readFacts } from '../handlers/call-handler.ts';
import { compare, reserve } from './reserve.ts';

/** Meta redelivers for days, and what was meant then may not be meant now. */
const FRESH_FOR = 10 * MINUTE;

function described({ envelope, fingerprint }: CommandRecord) {
  const envelope_digest = envelopeDigest(envelope, fingerprint);
  return { command: nameOf(envelope), class: envelope.command_kind, fingerprint, envelope_digest };
}

function refuse(work: Work, view: View, reason: string, result: Json): Outcome {
  const outcome_ref = attest(work, subjectOf(view.record), 'execution.rejected', {
    reason,
    ...described(view.record),
  });
  return news(endWithoutKey(work, view, { state: 'rejected', reason, result, outcome_ref }));
}

function conflict(work: Work, view: View, original: View): Outcome {
  const { record } = view;
  const [reason, original_command_id] = ['idempotency_conflict', original.record.id] as const;
  const outcome_ref = attest(work, subjectOf(record), 'execution.rejected', {
    decision: 'conflict_rejected',
    reason,
    ...described(record),
    original_command_id,
    fingerprints: { original: original.record.fingerprint, received: record.fingerprint },
  });
  const result = { original_command_id };
  const rejected = endWithoutKey(work, view, { state: 'rejected', reason, result, outcome_ref });
  return { kind: 'conflict', original, ...rejected };
}

async function whyAsk(work: Work, request: Request, view: View): Promise<Why> {
  const causes = new Set(request.causes);
  if (request.forwarded) causes.add('forwarded');
  if (isOlder(work.writtenAt, after(work.now, -FRESH_FOR))) causes.add('old_message');
  if (await hasTargetChanged(work, view)) causes.add('target_changed');
  if (new Date(work.tenant.rekeyed[view.definition.id] ?? 0) > work.writtenAt)
    causes.add('rekeyed');
  if (view.definition.class === 'I3' && isSoonAfterRestore(work)) causes.add('restored');
  const overlaps = await overlapsOf(work, view);
  // A command that is asked again brings the causes of the one before it, which may no longer hold.
  causes.delete('overlap');
  if (overlaps.length === 0) return { causes: [...causes] };
  // That one would say that we cannot tell.
  causes.delete('rekeyed');
  return { causes: [...causes, 'overlap'], overlaps };
}

async function accept(work: Work, request: Request, drafted: View): Promise<Next> {
  const { record, definition } = drafted;
  // The evidence says now which step-up is needed. Should these facts change, a new command asks again.
  const needsFacts = definition.stepUp?.when?.fact !== undefined && !isPaused(work, definition);
  const facts = needsFacts ? await readFacts(work, request.caller, drafted) : undefined;
  const view = facts?.ok ? { ...drafted, facts: facts.result as Facts } : drafted;
  const why = await whyAsk(work, request, view);
  const declared =
    definition.confirm === 'none' && why.causes.length > 0 ? 'simple' : definition.confirm;
  const confirmation = request.unprompted ? 'none' : declared;
  attest(work, subjectOf(record), 'command.accepted', {
    decision: 'first_seen',
    ...described(record),
    registry_revision: record.envelope.registry_revision,
    window_ms: definition.windowMs,
    confirmation,
    causes: [...why.causes],
    proposed_by: request.proposedBy,
    overlaps: why.overlaps && [...why.overlaps],
    step_up: stepUpOf(view)?.method ?? null,
    ...linksOf(record.envelope),
  });
  // Only now, so that a pause does not keep the duplicates of earlier commands from their replay.
  if (isPaused(work, definition)) return news(abandoned(work, view, 'rejected', 'paused'));
  if (facts && !facts.ok)
    return news(abandoned(work, view, 'rejected', facts.reason, facts.result));
  const untimely = whyUntimely(work, view);
  if (untimely) return news(abandoned(work, view, 'rejected', untimely));
  await listSequel(work, view);
  useFiles(work, view);
  const admitted = { owner: request.caller, view, sentBy: request.sentBy };
  return confirmation === 'none'
    ? { stage: 'step_up', ...admitted }
    : { stage: 'prompt', why, ...admitted };
}

export async function admitRequest(work: Work, request: Request): Promise<Next> {
  const { caller, definition } = request;
  const view = { definition, record: await draftOf(work, request) };

  // First, so that a refusal takes no key and a replay shows nothing that its reader may not see.
  const allowed = await authorize(work, caller, view);
  // But a resend is stale by its own first effect, and must get its replay.
  if (!allowed.ok && allowed.reason !== STALE)
    return refuse(work, view, allowed.reason, allowed.result);

  const holder = await reserve(work, caller, view.record);
  if (!holder)
    return allowed.ok ? accept(work, request, view) : refuse(work, view, STALE, allowed.result);
  const original = await viewOf(work, holder);
  return compare(work, view.record, holder) === 'conflict_rejected'
    ? conflict(work, view, original)
    : { stage: 'replay', caller, view: original, via: 'resend' };
}
