// The field `payment:`, which says what a command's effect pays where that is not evident.
import { z } from 'zod';
import { DIRECTIONS } from '../../values/money.ts';

const PATH = String.raw`(args|facts|request)(\.[^.\s]+)+`;
const WRITE_PATH = 'write a path such as args.amount, facts.total or request.body.cents';
const WRITE_CURRENCY = 'write an ISO 4217 code such as USD, or a path such as args.currency';

const matching = (pattern: string, message: string): z.ZodString =>
  z
    .string(message)
    .max(255, 'is at most 255 characters')
    .regex(new RegExp(`^(${pattern})$`), message);

export const PAYMENT = z.union(
  [
    z.literal(false),
    z.strictObject({
      /** Into the business, or out of it. */
      direction: z.enum(DIRECTIONS).optional(),
      amount: matching(PATH, WRITE_PATH).optional(),
      /** For an amount that is a bare number. */
      currency: matching(`[A-Z]{3}|${PATH}`, WRITE_CURRENCY).optional(),
      in_minor_units: z.boolean().optional(),
      payee: matching(PATH, WRITE_PATH).optional(),
    }),
  ],
  'write false, or for example { direction: out, amount: args.amount, payee: args.supplier }',
);
