import { z } from 'zod';
import type { Actor } from '../../../access/actors.ts';
import { Reader } from '../../../conversation/languages/reader.ts';
import { reasonText, successText } from '../../../conversation/say/outcome/summary.ts';
import { submitFor, type Submission } from '../../../engine/api-command.ts';
import { isUnchosen } from '../../../engine/choose/choose.ts';
import type { Outcome, View } from '../../../engine/command/outcome.ts';
import type { Work } from '../../../engine/command/work.ts';
import { LONGEST_NOTE } from '../../../protocol/envelope.ts';
import { STALE } from '../../../protocol/reasons.ts';
import { readApiArgs } from '../../../registry/args/from-api.ts';
import { labelled, mentionsIn, unwrapSearches } from '../../../registry/args/mentions.ts';
import { momentOf } from '../../../registry/args/reading.ts';
import { canonicalText } from '../../../registry/args/types/text.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import type { JsonObject } from '../../../values/json.ts';
import { ok, type Answer } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { ID } from '../../input.ts';
import { beyondRights, Problem } from '../../problem.ts';
import type { Route } from '../../route.ts';
import { personNamed } from '../people/actors.ts';
import { checkAttached, splitPlaces } from './attached-args.ts';
import { choiceProblem } from './choice-problem.ts';
import { COMMAND } from './schemas.ts';
import { showCommand, withStoryNow } from './show.ts';

const BODY = z.strictObject({
  command: ID.describe('Its id in the registry'),
  actor_id: ID.describe('The person for whom it is sent, by actor id or phone'),
  args: z
    .record(z.string(), z.unknown())
    .default({})
    .describe('Canonical, or as a person would type them'),
  note: z.string().max(LONGEST_NOTE).nullish(),
  expected_revision: z
    .union([z.int(), ID])
    .nullish()
    .describe('For the handler. It is no part of the key'),
});

const SUBMITTED = COMMAND.extend({ replay: z.boolean() });

const ANSWER = z
  .strictObject({
    command: z.string(),
    status: z.enum(['executed', 'failed']),
    reason: z.string().nullable(),
    summary: z.string(),
    result: z.unknown(),
    replay: z.boolean(),
  })
  .describe('The answer of an I0 command, which has no id and no key');

async function submissionOf(
  work: Work,
  person: Actor,
  body: z.output<typeof BODY>,
): Promise<Submission> {
  const { registry, tenant, now } = work;
  const definition = registry.commands.get(body.command);
  if (!definition)
    throw new Problem(422, 'unknown_command', `The registry has no command ${body.command}.`);
  if (definition.builtIn && definition.class === 'I0')
    throw new Problem(
      403,
      'chat_only',
      `Only the person can say ${definition.action}, in their own chat.`,
    );

  const isUndo = [...registry.commands.values()].some(({ undo }) => undo === definition.id);
  if (isUndo && Object.values(definition.phrases).flat().length === 0)
    throw new Problem(
      403,
      'chat_only',
      `${definition.id} runs only as the undo of another command, which is asked for in chat.`,
    );

  const { args: sent, names } = splitPlaces(definition, body.args as JsonObject);
  const { given, by } = unwrapSearches(definition, sent);
  const { args, problems: unread } = readApiArgs(
    definition,
    given,
    momentOf(tenant.time_zone, now),
  );
  const { labels, problems: unfit } = await checkAttached(work, person, definition, args, names);
  const problems = [...unread, ...unfit];
  if (problems.length > 0) {
    const detail = problems
      .slice(0, 20)
      .map(({ arg, detail }) => `args.${arg}: ${detail}`)
      .join('; ');
    throw new Problem(422, 'invalid_arguments', detail, {
      fields: { problems: problems.slice(0, 20) },
    });
  }
  const note = canonicalText(body.note ?? '') || null;
  const mentions = mentionsIn(definition, args, by);
  return {
    definition,
    args,
    mentions,
    labels,
    note,
    expectedRevision: body.expected_revision ?? null,
  };
}

function deniedProblem(reason: string): Problem {
  if (reason === 'paused') return new Problem(409, reason, 'An admin has paused that command.');
  return new Problem(403, reason, 'That person may not use that command.');
}

function answerOfRead(work: Work, outcome: Outcome): Answer {
  if (outcome.kind === 'objection') throw deniedProblem(outcome.objection);
  if (outcome.kind !== 'answer' && outcome.kind !== 'no_answer')
    throw new Error(`A read ended as ${outcome.kind}`);
  const { definition, result } = outcome;
  const args = labelled(outcome.args, outcome.labels);
  const reader = Reader.of(work, { language: null });
  const ending =
    outcome.kind === 'answer'
      ? {
          status: 'executed',
          reason: null,
          summary: successText(reader, definition, args, { result }),
        }
      : {
          status: 'failed',
          reason: outcome.reason,
          summary: reasonText(reader, definition, outcome.reason, { ...args, result }),
        };
  return ok({ command: definition.id, ...ending, result, replay: false });
}

async function answerOfMutation(work: Work, outcome: Outcome & View): Promise<Answer> {
  const shown = await showCommand(work, outcome);
  const { command_id, reason, result } = shown;
  if (outcome.kind === 'conflict') {
    const original_command_id = outcome.original.record.id;
    const detail = `${original_command_id} is the same command with another note. Nothing was done.`;
    throw new Problem(409, 'idempotency_conflict', detail, {
      fields: { command_id, original_command_id },
    });
  }
  if (reason === STALE) {
    const fields = { command_id, conflict_snapshot: result };
    throw new Problem(409, STALE, 'It has changed since that revision. Nothing was done.', {
      fields,
    });
  }
  const replay = outcome.kind === 'duplicate' || outcome.kind === 'unanswered_duplicate';
  if (!replay && (reason === 'missing_scope' || reason === 'unknown_sender'))
    throw deniedProblem(reason);
  if (!replay && reason === 'opted_out' && outcome.record.state === 'rejected') {
    const detail = 'That person has said STOP, so they cannot be asked. Nothing was done.';
    throw new Problem(409, reason, detail, { fields: { command_id } });
  }
  return { status: shown.status === 'in_progress' ? 202 : 200, body: { ...shown, replay } };
}

const submit = idempotent(
  {
    route: 'POST /v1/commands',
    summary:
      "Send a command for a person, under the key that it has in chat. Any confirmation is asked for in that person's chat",
    needs: SCOPES.submitCommands,
    // Or one person could send a command in another's name, and then approve it.
    notForSessions: 'People send their commands in their own chat',
    body: BODY,
    runsCommand: true,
    answers: { 200: z.union([SUBMITTED, ANSWER]), 202: SUBMITTED },
    refusals: {
      403: ['beyond_rights', 'chat_only', 'unknown_sender'],
      404: ['not_found'],
      409: ['idempotency_conflict', STALE, 'paused', 'opted_out', 'row_tampered'],
      422: ['unknown_command', 'invalid_arguments', 'no_such_choice', 'several_choices'],
      429: ['too_many_prompts'],
      503: ['source_failed'],
    },
  },
  async (work, { caller, body }, fetched) => {
    const person = await personNamed(work, body.actor_id);
    const submission = await submissionOf(work, person, body);
    const outcome = await submitFor(work, caller, person, submission, fetched);
    if (outcome.kind === 'beyond_rights') throw beyondRights('That person');
    if (outcome.kind === 'needs_fetch') return outcome;
    if (isUnchosen(outcome)) throw choiceProblem(submission.definition, outcome);
    return 'record' in outcome ? answerOfMutation(work, outcome) : answerOfRead(work, outcome);
  },
  withStoryNow,
);

export const SUBMIT_ROUTES: readonly Route[] = [submit];
