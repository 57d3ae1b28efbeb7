import { z } from 'zod';
import { findActor, type Actor } from '../../../access/actors.ts';
import { callerOf, can, type Caller } from '../../../access/caller.ts';
import { actorByPhone } from '../../../access/directory.ts';
import { lockTakeover } from '../../../access/takeovers.ts';
import {
  answerAsStaff,
  handBack,
  isUnwelcome,
  takeOver,
} from '../../../conversation/takeover/lifecycle.ts';
import { LONGEST_ANSWER } from '../../../conversation/takeover/texts.ts';
import { transact, type Work } from '../../../engine/command/work.ts';
import { isLive, STARTERS } from '../../../protocol/chat/takeover.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { conversationOf, listWithStaff } from '../../../reports/conversations.ts';
import { threadOf } from '../../../reports/thread.ts';
import { ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { MOMENT } from '../../input.ts';
import { LIMIT, listOf, PAGE } from '../../lists.ts';
import { beyondRights, notFound, Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';

const needs = SCOPES.answerConversations;
const refusals = { 403: ['beyond_rights'] };

const CONVERSATION = z.strictObject({
  actor_id: z.string(),
  name: z.string().nullable(),
  phone: z.string().nullable(),
  language: z.string().nullable(),
  state: z.enum(['waiting', 'open', 'bot']),
  started_by: z.enum(STARTERS).nullable(),
  command_id: z.string().nullable().describe('The command whose handler handed it over'),
  staff_id: z.string().nullable().describe('The token that last took it over or answered'),
  since: MOMENT.nullable(),
  until: MOMENT.nullable().describe('When the bot takes it back, unless staff write'),
  needs_answer: z.boolean(),
  window_closes_at: MOMENT.nullable().describe('Null if the 24-hour window is closed'),
});

const MESSAGE = z.strictObject({
  id: z.string(),
  from: z.enum(['person', 'bot', 'staff', 'app']),
  kind: z.string().describe('`text`, `choice` for a tap, or what else it was, such as `voice`'),
  text: z.string().nullable().describe('With confirmation and TOTP codes hidden'),
  at: MOMENT,
  file: z.enum(['image', 'other']).nullable().describe('Set if it has a file that can be fetched'),
  staff_id: z.string().nullable(),
  state: z
    .enum(['queued', 'held', 'sent', 'delivered', 'read', 'failed', 'edited', 'deleted'])
    .nullable(),
  error_code: z.int().nullable(),
});

const CHANGED = z.strictObject({ actor_id: z.string(), replay: z.boolean() });

/** An admin's chat shows what only admins may see, so it opens to lesser staff only while the admin asks for them. */
export function permitted({ registry }: Work, caller: Caller, person: Actor | undefined): Actor {
  if (!person || person.erased_at) throw notFound('conversation');
  const { takeover } = person;
  const hasAsked = isLive(takeover) && ['person', 'handler'].includes(takeover.started_by);
  const theirs = Object.values(SCOPES).filter((scope) => can(callerOf(person, registry), scope));
  if (!hasAsked && !can(caller, ...theirs)) throw beyondRights('This person');
  return person;
}

const list = route(
  {
    route: 'GET /v1/conversations',
    summary: 'List the conversations that wait for staff, or are with them',
    needs,
    query: PAGE.extend({
      phone: z
        .string()
        .regex(/^\+\d{5,20}$/, 'write + and the digits, with the country code')
        .optional()
        .describe("In their place, this person's conversation, whoever has it"),
    }),
    answers: { 200: listOf(CONVERSATION) },
  },
  async (engine, { tenantId, query: { phone, ...page } }) => {
    if (phone === undefined)
      return ok(await listWithStaff(engine.db, tenantId, engine.clock.now(), page));
    return transact(engine, tenantId, async (work) => {
      const person = await actorByPhone(work, phone);
      return ok({ items: person ? [await conversationOf(work, person)] : [], next_cursor: null });
    });
  },
);

const read = route(
  {
    route: 'GET /v1/conversations/{id}',
    summary: "Read one person's conversation, with its latest messages, oldest first",
    needs,
    query: z.strictObject({ limit: LIMIT }),
    answers: { 200: CONVERSATION.extend({ messages: z.array(MESSAGE) }) },
    refusals,
  },
  (engine, { tenantId, caller, id, query }) =>
    transact(engine, tenantId, async (work) => {
      const person = permitted(work, caller, await findActor(work.tx, tenantId, id));
      const messages = await threadOf(work, person, query.limit);
      return ok({ ...(await conversationOf(work, person)), messages });
    }),
);

const answer = idempotent(
  {
    route: 'POST /v1/conversations/{id}/messages',
    summary: 'Answer a person as staff, which takes their conversation over',
    needs,
    body: z.strictObject({
      text: z
        .string()
        .trim()
        .max(LONGEST_ANSWER, `write at most ${LONGEST_ANSWER} characters`)
        .regex(/[^\s\p{Cc}\p{Cf}]/u, 'write some text'),
    }),
    answers: { 202: CHANGED.extend({ id: z.uuid() }) },
    refusals: { ...refusals, 409: ['opted_out'] },
  },
  async (work, { caller, id, body }) => {
    const person = permitted(work, caller, await lockTakeover(work, id));
    if (await isUnwelcome(work, person))
      throw new Problem(
        409,
        'opted_out',
        'They have said STOP, so you can only answer once they write again.',
      );
    const messageId = await answerAsStaff(work, person, caller.id, body.text);
    return { status: 202, body: { id: messageId, actor_id: person.id, replay: false } };
  },
);

function change(path: string, summary: string, act: typeof takeOver): Route {
  return idempotent(
    {
      route: `POST /v1/conversations/{id}/${path}`,
      summary,
      needs,
      answers: { 200: CHANGED },
      refusals,
    },
    async (work, { caller, id }) => {
      const person = permitted(work, caller, await lockTakeover(work, id));
      await act(work, person, caller.id);
      return ok({ actor_id: person.id, replay: false });
    },
  );
}

export const CONVERSATION_ROUTES: readonly Route[] = [
  list,
  read,
  answer,
  change('take-over', 'Take a conversation over, so that the bot leaves free text alone', takeOver),
  change('hand-back', 'Give a conversation back to the bot', handBack),
];
