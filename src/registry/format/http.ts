// The fields of `http:` that say how a request is written and its answers are read.
import { z } from 'zod';
import { CALL_MEANINGS, LOOKUP_MEANINGS } from '../../protocol/provider/http-request.ts';

const PATH = 'write a dotted path, such as data.status or results.0';
const dottedPath = z
  .string(PATH)
  .max(255, 'is at most 255 characters')
  .regex(/^[^.\s]+(\.[^.\s]+)*$/, PATH);
const text = z.string().min(1, 'write some text').max(255, 'is at most 255 characters');
const value = z.union([text, z.number(), z.boolean()], 'write text, a number, true or false');
const values = z.array(value).max(100, 'has at most 100 values').optional();
const STATUS = 'write an HTTP status, such as 400';
const HEADER = "write a header's name, such as X-Idempotency-Key";

const rule = {
  status: z.int(STATUS).min(200, STATUS).max(599, STATUS).optional(),
  field: dottedPath.optional(),
  is: value.optional(),
  contains: text.optional(),
};
const MOST_RULES = [50, 'has at most 50 rules'] as const;

// None has a default, which would enter the digest of every command that leaves it out.
export const HTTP_READING = {
  encoding: z.enum(['json', 'form']).optional(),
  key_header: z
    .string(HEADER)
    .regex(/^[\w-]{1,64}$/, HEADER)
    .optional(),
  outcome: z
    .strictObject({
      field: dottedPath.optional(),
      succeeded: values,
      pending: values,
      failed: values,
      reversed: values,
      no_status: z.enum(['succeeded', 'pending']).optional(),
    })
    .optional(),
  found_at: dottedPath.optional(),
  reference_at: dottedPath.optional(),
  errors: z
    .array(z.strictObject({ ...rule, means: z.enum(CALL_MEANINGS) }))
    .max(...MOST_RULES)
    .optional(),
  lookup_errors: z
    .array(z.strictObject({ ...rule, means: z.enum(LOOKUP_MEANINGS) }))
    .max(...MOST_RULES)
    .optional(),
};
