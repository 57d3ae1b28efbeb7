// The field `args:`, with each type's options.
import { z } from 'zod';
import { FILE_KINDS } from '../../values/file-kinds.ts';
import { MOST_DECIMALS } from '../args/types/decimal.ts';
import { MOST_MEGABYTES } from '../args/types/file.ts';
import { TIME } from '../args/types/time.ts';
import { matching, name, number, text } from './fields.ts';

const unit = matching(
  /^(?=.{1,24}$)[^\s\d.,'-]\S*(?: \S+)?$/,
  'write a unit of one or two words, such as kg',
);

const anyArg = {
  /** Written as a person would type it. */
  default: z.union([z.string(), z.number()]).transform(String).optional(),
  required: z.boolean().optional(),
  /** What help calls it. */
  label: text.optional(),
  /** The question for when it is missing. */
  ask: text.optional(),
};

const integerArg = z.strictObject({
  type: z.literal('integer'),
  min: number.optional(),
  max: number.optional(),
});

const decimalArg = z.strictObject({
  type: z.literal('decimal'),
  decimals: z.int().min(0).max(MOST_DECIMALS).optional(),
  min: number.optional(),
  max: number.optional(),
  unit: unit.optional(),
  unit_aliases: z.array(unit).max(50).optional(),
});

const timeOfDay = matching(TIME, 'write a time of the 24-hour clock, such as "09:00"');
const hours = { min: timeOfDay.optional(), max: timeOfDay.optional() };

/** From Sunday, as `Date` counts. */
export const DAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'] as const;

const datetimeArg = z.strictObject({
  type: z.literal('datetime'),
  ...hours,
  days: z.array(z.enum(DAYS)).min(1, 'list at least one day').optional(),
  future: z.boolean().optional(),
});

const wordsForOneAnswer = z.array(z.string().trim().min(1).max(60)).max(50).optional();

const booleanArg = z.strictObject({
  type: z.literal('boolean'),
  aliases: z.strictObject({ yes: wordsForOneAnswer, no: wordsForOneAnswer }).optional(),
  ...anyArg,
  default: z.boolean('write true or false').transform(String).optional(),
});

const idArg = z.strictObject({
  type: z.literal('id'),
  prefix: matching(/^[A-Za-z]{1,16}[-_]?$/, 'write letters and a dash, such as ORD-').optional(),
});

const enumArg = z.strictObject({
  type: z.literal('enum'),
  values: z.array(z.string().trim().min(1)),
  aliases: z.record(z.string(), z.array(z.string())).optional(),
  labels: z.record(z.string(), text).optional(),
});

const textArg = z.strictObject({
  type: z.literal('text'),
  max_length: z.int().min(1).max(4096).optional(),
});

const MOST_LINES = 50;

const choiceArg = z.strictObject({ type: z.literal('choice'), source: name });

const listArg = z.strictObject({
  type: z.literal('list'),
  of: z.discriminatedUnion(
    'type',
    [idArg, enumArg, textArg.extend({ max_length: z.int().min(1).max(200).optional() }), choiceArg],
    'use one of id, enum, text, choice',
  ),
  quantity: z
    .discriminatedUnion(
      'type',
      [integerArg, decimalArg.extend({ max_count: z.int().min(1).optional() })],
      'use integer or decimal',
    )
    .optional(),
  max_lines: z.int().min(1).max(MOST_LINES).optional(),
  /** A cart from the business's catalog starts this command. */
  cart: z.boolean().optional(),
});

/** These have no default, since nobody types them. */
const attachedArg = z.strictObject(anyArg).omit({ default: true });
const MEGABYTES = `write a number of megabytes from 0.01 to ${MOST_MEGABYTES}`;

const fileArg = attachedArg.extend({
  type: z.literal('file'),
  accept: z.array(z.enum(FILE_KINDS)).min(1, 'list at least one kind').optional(),
  max_mb: z.number(MEGABYTES).min(0.01, MEGABYTES).max(MOST_MEGABYTES, MEGABYTES).optional(),
});

export const arg = z.discriminatedUnion(
  'type',
  [
    z.strictObject({
      type: z.literal('money'),
      currency: matching(/^[A-Z]{3}$/, 'write an ISO 4217 code, such as USD'),
      min: number.optional(),
      max: number.optional(),
      ...anyArg,
    }),
    integerArg.extend(anyArg),
    decimalArg.extend(anyArg),
    idArg.extend(anyArg),
    enumArg.extend(anyArg),
    textArg.extend(anyArg),
    choiceArg.extend(anyArg),
    listArg.extend(anyArg),
    z.strictObject({ type: z.literal('date'), future: z.boolean().optional(), ...anyArg }),
    z.strictObject({ type: z.literal('time'), ...hours, ...anyArg }),
    datetimeArg.extend(anyArg),
    booleanArg,
    z.strictObject({ type: z.literal('phone'), ...anyArg }),
    fileArg,
    attachedArg.extend({ type: z.literal('location') }),
  ],
  'use one of money, integer, decimal, id, enum, text, choice, list, date, time, datetime, boolean, phone, file, location',
);
export type ArgDeclaration = z.output<typeof arg>;
