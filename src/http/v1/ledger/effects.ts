import { z } from 'zod';
import { citeStatement } from '../../../admin/resolve.ts';
import { Reader } from '../../../conversation/languages/reader.ts';
import { reasonText } from '../../../conversation/say/outcome/summary.ts';
import { ATTENTIONS, EFFECT_STATES, type Effect } from '../../../effects/effect.ts';
import { findEffects } from '../../../effects/ledger.ts';
import { submit } from '../../../engine/stages.ts';
import { LONGEST_NOTE } from '../../../protocol/envelope.ts';
import { STALE } from '../../../protocol/reasons.ts';
import { SHIELDS } from '../../../protocol/shields.ts';
import { canonicalText } from '../../../registry/args/types/text.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import { isUuid } from '../../../values/ids.ts';
import { listed, ok } from '../../answer.ts';
import { idempotent } from '../../idempotent.ts';
import { ID, MOMENT } from '../../input.ts';
import { listOf, PAGE, splitPage } from '../../lists.ts';
import { notFound, Problem } from '../../problem.ts';
import { route, type Route } from '../../route.ts';
import { COMMAND } from '../commands/schemas.ts';
import { showCommand } from '../commands/show.ts';

const EFFECT = z
  .strictObject({
    id: z.uuid(),
    command_id: z.string(),
    provider: z.string(),
    shields: z.array(z.enum(SHIELDS)),
    state: z.enum(EFFECT_STATES),
    reason: z.string().nullable(),
    attention: z.enum(ATTENTIONS).nullable(),
    attempts: z.int(),
    sent_to: z.string().nullable().describe("The provider's address at the last attempt"),
    reference: z.string().nullable().describe("The provider's own id for it"),
    request: z.unknown(),
    result: z.unknown(),
    resolved_by: z.string().nullable(),
    settles_at: MOMENT.nullable(),
    created_at: MOMENT,
    updated_at: MOMENT,
  })
  .meta({ id: 'Effect' });

function show(effect: Effect): object {
  const { id, command_id, provider, shields, state, reason, attention, attempt: attempts } = effect;
  const { sent_to, reference, request, result, resolved_by, settles_at, created_at, updated_at } =
    effect;
  return {
    id,
    command_id,
    provider,
    shields,
    state,
    reason,
    attention,
    attempts,
    sent_to,
    reference,
    request,
    result,
    resolved_by,
    settles_at,
    created_at,
    updated_at,
  };
}

const list = route(
  {
    route: 'GET /v1/effects',
    summary: 'List the ledger',
    needs: SCOPES.readEffects,
    query: PAGE.extend({
      state: z.enum(EFFECT_STATES).optional(),
      command_id: ID.optional(),
      needs_attention: z.stringbool().optional(),
    }),
    answers: { 200: listOf(EFFECT) },
  },
  async ({ db }, { tenantId, query }) =>
    listed(await findEffects(db, tenantId, ...splitPage(query)), show),
);

// The same command as `resolve` in chat, under the same key.
const resolve = idempotent(
  {
    route: 'POST /v1/effects/{id}/resolve',
    summary: "Record what a person found at the provider, by the effect's or its command's id",
    needs: SCOPES.resolveEffects,
    body: z.strictObject({
      outcome: z
        .enum(['done', 'failed'])
        .describe('`failed` also stops an unsent effect, and reverses a success'),
      expected_state: z
        .enum(EFFECT_STATES)
        .optional()
        .describe('Refuse if it is no longer in this state'),
      note: z.string().max(LONGEST_NOTE).nullish(),
      statement: z
        .strictObject({
          sha256: z.string().regex(/^[0-9a-f]{64}$/, 'write 64 hex digits, in lower case'),
          line: z.int().min(1).nullable().default(null),
        })
        .optional()
        .describe('The statement that shows it, which the evidence then names'),
    }),
    answers: { 200: EFFECT.extend({ resolution: COMMAND, replay: z.boolean() }) },
    refusals: {
      409: [
        'too_early',
        'still_in_flight',
        'already_settled',
        'erased',
        STALE,
        'resolution_pending',
        'idempotency_conflict',
      ],
    },
  },
  async (work, { caller, id: named, body: { outcome, note, expected_state, statement } }) => {
    const id = isUuid(named) ? await work.ledger.commandOf(named) : named;
    const definition = work.registry.commands.get('onceward.resolve');
    if (!id || !definition || !(await work.ledger.ofCommand(id))) throw notFound('effect');

    const origin = { caller, channel: 'api', forwarded: false, unprompted: true } as const;
    const request = { definition, args: { id, outcome }, note: canonicalText(note ?? '') || null };
    const resolution = await submit(work, {
      ...origin,
      ...request,
      expectedRevision: expected_state ?? null,
    });
    if (!('record' in resolution)) throw new Error(`A resolution ended as ${resolution.kind}`);
    const { state, reason, result } = resolution.record;
    if (state !== 'executed') {
      const detail = reason
        ? reasonText(Reader.of(work, { language: 'en' }), definition, reason, { result })
        : 'Another resolution of this effect waits for its confirmation in chat.';
      throw new Problem(409, reason ?? 'resolution_pending', detail);
    }
    const effect = await work.ledger.ofCommand(id);
    const replay = resolution.kind !== 'news';
    if (statement && !replay) await citeStatement(work, caller, id, resolution.record, statement);
    return ok({
      ...(effect && show(effect)),
      resolution: await showCommand(work, resolution),
      replay,
    });
  },
);

export const EFFECT_ROUTES: readonly Route[] = [list, resolve];
