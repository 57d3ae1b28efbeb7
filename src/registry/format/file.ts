// The registry as it is written. Stored revisions are parsed with this too, so it must never get
// stricter.
import { z } from 'zod';
import { CLASSES } from '../../protocol/envelope.ts';
import { CODE } from '../../protocol/reasons.ts';
import { SHIELDS } from '../../protocol/shields.ts';
import { FILE_KINDS } from '../../values/file-kinds.ts';
import type { Json } from '../../values/json.ts';
import { CORE_LANGUAGES, LANGUAGE_TAG } from '../../values/language.ts';
import { HOUR, MINUTE, parseDuration } from '../../values/time.ts';
import { MOST_DECIMALS } from '../args/types/decimal.ts';
import { MOST_MEGABYTES } from '../args/types/file.ts';
import { TIME } from '../args/types/time.ts';
import { TAG_ADVICE } from '../languages/file.ts';
import { markByLanguage } from '../languages/known-tags.ts';
import { HTTP_READING } from './http.ts';
import { PAYMENT } from './payment.ts';

const matching = (pattern: RegExp, fix: string): z.ZodString => z.string(fix).regex(pattern, fix);

const language = matching(LANGUAGE_TAG, TAG_ADVICE);

function translated<T extends z.ZodType>(one: T, fix: string) {
  const byLanguage = z
    .record(language, one)
    .refine((map) => Object.keys(map).length > 0, fix)
    .overwrite(markByLanguage);
  return z.union(
    [one, byLanguage],
    `${fix}, or one for each language (${CORE_LANGUAGES.join(', ')})`,
  );
}

const name = matching(CODE, 'use lower-case letters, digits and _, starting with a letter');
const role = matching(/^[a-z][a-z0-9_-]{0,63}$/, 'use lower-case letters, digits, - and _');
const scope = matching(/^[\w.:-]+$/, 'write a scope such as payouts:send');
const commandId = matching(
  /^[a-z][a-z0-9_]*\.[a-z][a-z0-9_]*$/,
  'write entity.action, such as payout.send',
);
const text = translated(z.string().trim().min(1, 'write some text'), 'write some text');
const path = matching(
  /^\/[^\s#\\]*$/,
  'write a path that starts with /; the address comes from the settings',
);
const DURATION = 'write a duration such as 30s, 10m, 24h or 30d';
const duration = z.string(DURATION).refine((value) => parseDuration(value) !== undefined, DURATION);
const number = z
  .union([z.string(), z.number()], 'write a number, such as "25.50"')
  .transform(String);
const unit = matching(
  /^(?=.{1,24}$)[^\s\d.,'-]\S*(?: \S+)?$/,
  'write a unit of one or two words, such as kg',
);

export const MOST_EXAMPLES = 200;
export const MOST_NOT_COMMANDS = 2000;
export const LONGEST_EXAMPLE = 500;

/** `most` holds for each language. */
function sentences(most: number) {
  const sentence = z
    .string()
    .trim()
    .min(1, 'write a sentence')
    .max(LONGEST_EXAMPLE, `write at most ${LONGEST_EXAMPLE} characters`);
  const list = z
    .array(sentence)
    .refine(({ length }) => length <= most, `list at most ${most} sentences; remove some`)
    .meta({ maxItems: most });
  return translated(list, 'write a list of sentences');
}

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

export const MOST_LINES = 50;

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

const arg = z.discriminatedUnion(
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
    z.strictObject({ type: z.literal('date'), ...anyArg }),
    z.strictObject({ type: z.literal('time'), ...hours, ...anyArg }),
    datetimeArg.extend(anyArg),
    booleanArg,
    z.strictObject({ type: z.literal('phone'), ...anyArg }),
    fileArg,
    attachedArg.extend({ type: z.literal('location') }),
  ],
  'use one of money, integer, decimal, id, enum, text, choice, list, date, time, datetime, boolean, phone, file, location',
);

const provider = { provider: name, timeout: duration.optional(), settle: duration.optional() };

export const MOST_NEXT_STEPS = 3;
export const LARGEST_PAGE = 100;

const nextStep = z.strictObject({
  label: text,
  command: commandId,
  /** By the name of that command's argument. A text may hold placeholders. */
  args: z.record(z.string(), z.custom<Json>()).optional(),
  /** The dotted path of a value that must be set, such as `result.unpaid`. */
  when: matching(
    /^[A-Za-z_]\w*(\.[\w-]+)*$/,
    'write a path such as result.unpaid, with no { }',
  ).optional(),
});

const PAGE_SIZE = `write a whole number from 1 to ${LARGEST_PAGE}`;

const resultList = z.strictObject({
  item: text,
  empty: text.optional(),
  page_size: z.int(PAGE_SIZE).min(1, PAGE_SIZE).max(LARGEST_PAGE, PAGE_SIZE).optional(),
  /** Makes each item a row that starts a command. */
  next: nextStep.optional(),
});

const ADDRESS = 'write an address that starts with https://, or a placeholder such as {result.url}';

/** Either the whole address comes from a placeholder, or it is written out up to its path. */
const address = translated(
  matching(/^(?:\{[\w.-]+\}|https:\/\/[^\s/{}]+(?![^/?]))\S*$/, ADDRESS),
  ADDRESS,
);

const attachments = z
  .strictObject({
    image: address.optional(),
    document: z.strictObject({ url: address, filename: text.optional() }).optional(),
    link: z.strictObject({ label: text, url: address }).optional(),
  })
  .refine(({ image, document }) => !image || !document, 'keep either image or document');

// prettier-ignore
export const TAKEOVER_TEXTS = [
  'waiting', 'joined', 'signature', 'back', 'unanswered', 'last_unanswered', 'unavailable', 'too_often',
] as const;

const takeoverTime = duration.refine((value) => {
  const length = parseDuration(value) ?? MINUTE;
  return length >= MINUTE && length <= 23 * HOUR;
}, 'write a time from 1m to 23h, so that the person can still be told when it runs out');

const takeover = z.strictObject({
  /** How long a person waits for staff to come. */
  wait: takeoverTime.optional(),
  /** How long staff keep a conversation after they last wrote. */
  idle: takeoverTime.optional(),
  /** For the link that staff are sent. */
  console_url: matching(
    /^https?:\/\/[^\s?#]{1,500}$/,
    'write an address such as https://bot.example.com/console',
  ).optional(),
  texts: z.partialRecord(z.enum(TAKEOVER_TEXTS), text).optional(),
});

const command = z.strictObject({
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

const MOST_PARAMETERS = 20;
const PARAMETERS = `write a list of at most ${MOST_PARAMETERS} texts for {{1}}, {{2}} and so on, or a map for named ones`;

const notification = z.strictObject({
  /** What is sent inside the 24-hour window. */
  text,
  category: z.enum(['utility', 'marketing']).default('utility'),
  /** What is sent outside it. */
  template: z
    .strictObject({
      name: matching(/^[a-z0-9_]{1,512}$/, 'use lower-case letters, digits and _, as Meta does'),
      languages: z
        .array(matching(/^[a-z]{2,3}(_[A-Z]{2,3})?$/, "write Meta's code, such as en_US or es"))
        .min(1, 'list the languages that it is approved in'),
      parameters: z
        .union([z.array(text), z.record(name, text)], PARAMETERS)
        .refine((all) => Object.keys(all).length <= MOST_PARAMETERS, PARAMETERS)
        .default([]),
    })
    .optional(),
});

export const FILE = z.strictObject({
  /** For editors. */
  $schema: z.string().optional(),
  version: z.literal(1, 'write version: 1').optional(),
  /** The language of text that names none, and of people until they show theirs. */
  language: language.optional(),
  roles: z.record(role, z.array(scope)).default({}),
  default_role: role.optional(),
  /** Lets people and handlers ask for staff. */
  takeover: takeover.optional(),
  /** Sentences that must start nothing. */
  not_commands: sentences(MOST_NOT_COMMANDS).optional(),
  commands: z.array(command).default([]),
  /** Messages that the business may write first, by name. */
  notifications: z.record(name, notification).optional(),
});

export type RegistryFile = z.output<typeof FILE>;
export type Declaration = z.output<typeof command>;
export type WrittenDeclaration = z.input<typeof command>;
export type NextStepDeclaration = z.output<typeof nextStep>;
export type NotificationDeclaration = z.output<typeof notification>;
export type ArgDeclaration = z.output<typeof arg>;
