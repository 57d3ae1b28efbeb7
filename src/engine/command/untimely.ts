import { judgeInstant } from '../../registry/args/types/datetime.ts';
import { dateIn } from '../../values/time.ts';
import type { View } from './outcome.ts';
import type { Work } from './work.ts';

/**
 * Why a date or time that was good when it was read is no longer: a prompt, an approval or `again` may
 * come much later. It is asked after the key, so that a late resend still gets its replay.
 */
export function whyUntimely(
  { tenant, now }: Work,
  { definition, record }: View,
): 'time_passed' | 'time_not_offered' | undefined {
  for (const [name, arg] of Object.entries(definition.args)) {
    const value = record.envelope.args[name];
    if (typeof value !== 'string') continue;
    if (arg.type === 'date' && arg.future && value < dateIn(tenant.time_zone, now))
      return 'time_passed';
    if (arg.type !== 'datetime') continue;
    const reading = judgeInstant(arg, Date.parse(value), tenant.time_zone, now);
    if ('problem' in reading)
      return reading.problem === 'past' ? 'time_passed' : 'time_not_offered';
  }
  return undefined;
}
