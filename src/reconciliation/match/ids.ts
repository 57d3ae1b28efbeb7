// Which payment a line names.
import type { Line } from '../statement/line.ts';
import { isRuinedId } from '../statement/read.ts';
import type { OurPayment } from './finding.ts';

/** An id such as `ws_CO_191220191020363925` has several parts. */
const MOST_PARTS = 6;
const HEX_DIGITS_OF_UUID = 32;
const NOWHERE = -1;

/** Banks write in capitals, and spreadsheets drop the zeros before a number or add `.0` to it. */
function keyOf(id: string): string {
  return id.replace(/^0*(\d+?)(?:\.0+)?$/, '$1').toUpperCase();
}

/** Within text, a short word or number is too often something else, such as an invoice's. */
function isTelling(id: string): boolean {
  return id.length >= 8 || (id.length >= 5 && /\d/.test(id) && /[a-z]/i.test(id));
}

function idsWithin(text: string): string[] {
  const ids: string[] = [];
  for (const run of text.match(/[a-z\d]+(?:[-_./:][a-z\d]+)*/gi) ?? []) {
    if (!isTelling(run)) continue;
    let end = -1;
    const ends = run.split(/[-_./:]/).map((part) => (end += part.length + 1));
    for (let first = 0; first < ends.length; first++)
      for (const last of ends.slice(first, first + MOST_PARTS))
        ids.push(run.slice((ends[first - 1] ?? -1) + 1, last));
  }
  return ids.filter(isTelling);
}

/** A bank may take the hyphens out of an effect's id, or break it across the lines of its text. */
function* uuidsWithin(text: string): Generator<string> {
  for (const [run] of text.replace(/[\s-]/g, '').matchAll(/(?<![\da-f])[\da-f]{32,96}/gi))
    for (let start = 0; start + HEX_DIGITS_OF_UUID <= run.length; start++)
      yield run
        .slice(start, start + HEX_DIGITS_OF_UUID)
        .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** All that might be an id of ours, as it is written. */
export function idsIn({ references, description }: Line): Set<string> {
  const whole = references.filter((id) => !isRuinedId(id));
  const text = [...whole, description].join(' | ');
  return new Set([...whole, ...idsWithin(text), ...uuidsWithin(text)]);
}

/**
 * Makes the function that finds a line's payment. A refund's line often names the payment that it
 * refunds as well, so of several the newest is meant. `payments` are oldest first.
 */
export function paymentFinder(
  payments: readonly OurPayment[],
): (line: Line) => OurPayment | undefined {
  const places = new Map<string, number>();
  for (const [place, { effect_id, command_id, reference }] of payments.entries())
    for (const key of new Set([effect_id, command_id, reference ?? effect_id].map(keyOf)))
      // A reference that several payments share, such as a batch's, names none of them.
      places.set(key, places.has(key) ? NOWHERE : place);
  return (line) => {
    let newest = NOWHERE;
    for (const id of idsIn(line)) newest = Math.max(newest, places.get(keyOf(id)) ?? NOWHERE);
    return payments[newest];
  };
}
