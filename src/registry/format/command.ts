// One item of `commands:`.
import { z } from 'zod';
import { CLASSES } from '../../protocol/envelope.ts';
import { SHIELDS } from '../../protocol/shields.ts';
import type { Json } from '../../values/json.ts';
import { arg } from './args.ts';
import {
  commandId,
  duration,
  matching,
  MOST_EXAMPLES,
  name,
  number,
  scope,
  sentences,
  text,
  translated,
} from './fields.ts';
import { HTTP_READING } from './http.ts';
import { PAYMENT } from './payment.ts';
import { attachments, MOST_NEXT_STEPS, nextStep, resultList } from './reply.ts';

const path = matching(
  /^\/[^\s#\\]*$/,
  'write a path that starts with /; the address comes from the settings',
);

const provider = { provider: name, timeout: duration.optional(), settle: duration.optional() };

export const command = z.strictObject({
  id: commandId,
  summary: text,
  phrases: translated(z.array(z.string()), 'write a list of phrases').optional(),
  /** Whole sentences as people write them, with no placeholders. */
  examples: sentences(MOST_EXAMPLES).optional(),
  args: z.record(name, arg).default({}),
  target: z.array(z.string()).default([]),
  scopes: z.array(scope).default([]),
  confirm: z.enum(['none', 'simple', 'strict']).optional(),
  step_up: z
    .strictObject({
      method: z.enum(['totp', 'approval']),
      scope: scope.optional(),
      when: z
        .strictObject({
          arg: z.string().optional(),
          /** One of the handler's facts. Without `over`, it asks unless that is false or empty. */
          fact: z.string().min(1, 'name a fact').optional(),
          over: number.optional(),
          /** Of a fact that is an amount. */
          currency: matching(/^[A-Z]{3}$/, 'write an ISO 4217 code, such as USD').optional(),
        })
        .optional(),
    })
    .optional(),
  idempotency: z
    .strictObject({
      class: z.enum(CLASSES).default('I1'),
      window: duration.optional(),
      justification: z.string().trim().optional(),
      shield: z.array(z.enum(SHIELDS)).optional(),
      principal: z.enum(['actor', 'tenant']).default('actor'),
      until_target_changes: z.boolean().default(false),
    })
    .prefault({}),
  handler: z.string().min(1).optional(),
  /** Where an I3 handler's calls go. */
  effect: z.strictObject(provider).optional(),
  http: z
    .strictObject({
      ...provider,
      method: z.enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']),
      path,
      body: z.custom<Json>().optional(),
      lookup: path.optional(),
      ...HTTP_READING,
    })
    .optional(),
  /** What the effect pays, for the list of payments. `false` if it moves no money. */
  payment: PAYMENT.optional(),
  undo: commandId.optional(),
  reply: text.optional(),
  /** What the payer must do while the effect is pending, with the link or code from `{result.…}`. */
  pending_reply: text.optional(),
  /** An image or a document, and a link button, that go with `reply`. */
  reply_with: attachments.optional(),
  /** The same for `pending_reply`. */
  pending_reply_with: attachments.optional(),
  /** What a prompt calls each of the handler's facts, by the fact's name. */
  facts: z.record(name, text).optional(),
  /** How to show the items of a list in the result, by the list's name. */
  lists: z.record(z.string(), resultList).default({}),
  /** The buttons under the reply. */
  next: z
    .array(nextStep)
    .max(MOST_NEXT_STEPS, `a reply has at most ${MOST_NEXT_STEPS} buttons; remove some`)
    .optional(),
  /** What to say for each reason that a handler refuses with. */
  refusals: z.record(name, text).default({}),
});
export type Declaration = z.output<typeof command>;
export type WrittenDeclaration = z.input<typeof command>;
