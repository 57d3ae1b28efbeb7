// A command may have one phrase with a time and one without, whose free text would take the time too.
import { numberRole } from '../args/everyday/number-words.ts';
import { hasClock } from '../args/spec.ts';
import { isMisfit, takesAnyWord } from './alignment.ts';
import { isWhole, type Attempt, type FilledSlot } from './attempt.ts';
import type { Message } from './message.ts';

/** The times of `attempt` that are only a part of some free text to `other`. */
function timesInTextOf(other: Attempt, attempt: Attempt): FilledSlot[] {
  const isInText = ({ span: { from, to } }: FilledSlot): boolean =>
    other.slots.some(({ spec, span }) => takesAnyWord(spec) && span.from <= from && to <= span.to);
  return attempt.slots.filter(
    (slot) =>
      hasClock(slot.spec) &&
      !isMisfit(slot.reading) &&
      !other.slots.some(({ name }) => name === slot.name) &&
      isInText(slot),
  );
}

/**
 * Whether one of the same command's `others` reads the message better. `order aspirin at 3pm` has a
 * time, and `order vitamin d 3` has none.
 */
export function misplacesTime(
  attempt: Attempt,
  others: readonly Attempt[],
  message: Message,
): boolean {
  const isBare = ({ span }: FilledSlot, { plain }: Attempt): boolean =>
    !plain.includes(span.from - 1) &&
    message.words
      .slice(span.from, span.to)
      .every((word) => numberRole(word, message.language) === 'number');
  return others
    .filter(isWhole)
    .some(
      (other) =>
        timesInTextOf(attempt, other).some((slot) => !isBare(slot, other)) ||
        timesInTextOf(other, attempt).some((slot) => isBare(slot, attempt)),
    );
}
