// What goes with a command's reply: buttons, lists and attachments.
import { z } from 'zod';
import type { Json } from '../../values/json.ts';
import { commandId, matching, text, translated } from './fields.ts';

export const MOST_NEXT_STEPS = 3;
const LARGEST_PAGE = 100;

export const nextStep = z.strictObject({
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

export const resultList = z.strictObject({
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

export const attachments = z
  .strictObject({
    image: address.optional(),
    document: z.strictObject({ url: address, filename: text.optional() }).optional(),
    link: z.strictObject({ label: text, url: address }).optional(),
  })
  .refine(({ image, document }) => !image || !document, 'keep either image or document');
export type NextStepDeclaration = z.output<typeof nextStep>;
