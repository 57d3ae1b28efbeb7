// One entry of `notifications:`.
import { z } from 'zod';
import { matching, name, text } from './fields.ts';

const MOST_PARAMETERS = 20;
const PARAMETERS = `write a list of at most ${MOST_PARAMETERS} texts for {{1}}, {{2}} and so on, or a map for named ones`;

export const notification = z.strictObject({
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
export type NotificationDeclaration = z.output<typeof notification>;
