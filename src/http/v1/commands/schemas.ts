// A command, as the API gives it.
import { z } from 'zod';
import { CLASSES } from '../../../protocol/envelope.ts';
import { STATES, statusOf } from '../../../protocol/lifecycle.ts';
import { MOMENT } from '../../input.ts';
import { PARTICULARS } from './particulars.ts';

export const ENVELOPE = z.strictObject({
  command_id: z.string(),
  tenant_id: z.string(),
  actor_id: z.string(),
  effective_actor_id: z.string(),
  intent: z.strictObject({ entity: z.string(), action: z.string(), target: z.looseObject({}) }),
  args: z.looseObject({}),
  command_kind: z.enum(CLASSES),
  note: z.string().nullable(),
  correlation_id: z.string(),
  source: z.strictObject({
    channel: z.enum(['whatsapp', 'api']),
    written_at: MOMENT,
    forwarded: z.boolean(),
  }),
  registry_revision: z.int(),
  created_at: MOMENT,
});

const STATUS = z.enum([...new Set(STATES.map(statusOf))]);

const STORY = z
  .strictObject({
    command_id: z
      .string()
      .describe(
        'The attempt that decides the status: this command, a later attempt, or the repeat of one that was taken back',
      ),
    status: STATUS,
    state: z.enum(STATES),
    reason: z.string().nullable(),
    summary: z.string().describe('The summary of that attempt'),
    since: z.string().nullable().describe("What has happened since this command's own outcome"),
    followed_by: z.string().nullable().describe("That attempt's newest undo or repeat"),
    undo: z
      .strictObject({ command_id: z.string(), state: z.enum(STATES) })
      .nullable()
      .describe(
        'Where the undo of that attempt stands. Until it has executed, `state` stays `executed`',
      ),
  })
  .describe('Where the thing that was asked for stands now, counting retries, resends and undos');

export const COMMAND = z
  .strictObject({
    command_id: z.string(),
    command: z.string(),
    idempotency_key: z.string(),
    status: STATUS,
    state: z.enum(STATES),
    reason: z.string().nullable(),
    summary: z.string(),
    result: z.unknown(),
    outcome_ref: z.uuid().nullable(),
    envelope: ENVELOPE,
    labels: z
      .array(
        z.strictObject({
          arg: z.string(),
          id: z.string(),
          label: z.string(),
          details: z
            .strictObject({
              filename: z.string().nullish(),
              mime_type: z.string().optional(),
              size: z.int().optional(),
              name: z.string().nullish(),
              address: z.string().nullish(),
            })
            .optional()
            .describe('Of a file or a location'),
          in_cart: z
            .strictObject({ currency: z.string(), minor: z.int() })
            .nullish()
            .describe("What the person's cart said that this line costs. It is not trusted"),
        }),
      )
      .describe(
        'What people are shown for its choices, files and locations, as they were when it was sent',
      ),
    created_at: MOMENT,
    updated_at: MOMENT,
    ttl_expires_at: MOMENT.nullable(),
    erased_at: MOMENT.nullable(),
    story: STORY,
  })
  .meta({ id: 'Command' });

export const LISTED_COMMAND = COMMAND.extend(PARTICULARS.shape).meta({ id: 'ListedCommand' });

export type Shown = z.output<typeof COMMAND>;
export type Listed = z.output<typeof LISTED_COMMAND>;
