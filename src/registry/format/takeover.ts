// The field `takeover:`.
import { z } from 'zod';
import { HOUR, MINUTE, parseDuration } from '../../values/time.ts';
import { duration, matching, text } from './fields.ts';

// prettier-ignore
export const TAKEOVER_TEXTS = [
  'waiting', 'joined', 'signature', 'back', 'unanswered', 'last_unanswered', 'unavailable', 'too_often',
] as const;

const takeoverTime = duration.refine((value) => {
  const length = parseDuration(value) ?? MINUTE;
  return length >= MINUTE && length <= 23 * HOUR;
}, 'write a time from 1m to 23h, so that the person can still be told when it runs out');

export const takeover = z.strictObject({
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
