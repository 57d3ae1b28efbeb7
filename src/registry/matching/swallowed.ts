// Free text takes any word, so it could take one that changes the number or the date beside it.
import { MONTH_NUMBERS } from '../args/calendar.ts';
import { classifyCurrencyName } from '../args/currency.ts';
import { changesTime } from '../args/everyday/day-and-time.ts';
import {
  bareWord,
  numberRole,
  resemblesScale,
  type NumberRole,
} from '../args/everyday/number-words.ts';
import { shiftsDate } from '../args/everyday/relative-date.ts';
import { UNREADABLE } from '../args/reading.ts';
import { hasClock, takesText, type ArgSpec } from '../args/spec.ts';
import { readEnum } from '../args/types/enum.ts';
import { isQuoted, setOf } from '../wording/words.ts';
import { isMisfit, takesAnyWord } from './alignment.ts';
import type { Attempt, FilledSlot } from './attempt.ts';
import type { Message, Span } from './message.ts';

/** These tie a number to another: `50 or 60`, `half of 100`, `two and a half`. */
const LINKS = setOf('and or to of a than & - – / e ou de da do que y o con del para');
/** A number after one of these corrects the first. */
const CORRECTIONS = setOf('no not actually sorry mean meant it nao digo alias melhor mejor perdon');
/** A number after one of these is a name: `invoice 42`. */
const LABELS = setOf(
  'invoice inv bill order receipt ref reference ticket room table flat apt unit gate route number week ' +
    'fatura nota nf pedido recibo boleto sala mesa apto casa loja numero factura habitacion piso local',
);

const QUANTITIES = setOf('money integer decimal date time datetime');
/** A part of one of these is often a value too, as `3pm` is of `tomorrow at 3pm`. */
const READ_WHOLE = setOf('decimal date time datetime');

const UNCLEAR = { problem: 'unclear' } as const;

function openSlots({ slots }: Attempt, message: Message): FilledSlot[] {
  return slots.filter(({ spec, span }) => takesAnyWord(spec) && !isQuoted(message.typed(span)));
}

function wordsOf({ span }: FilledSlot, { words }: Message): string[] {
  return words.slice(span.from, span.to);
}

/** Whether the words of `open` that touch `slot` could belong to it. */
function changesFromBeside(slot: FilledSlot, open: FilledSlot, message: Message): boolean {
  const isAfter = open.span.from === slot.span.to;
  if (!isAfter && open.span.to !== slot.span.from) return false;
  const outwards = (isAfter ? wordsOf(open, message) : wordsOf(open, message).reverse()).slice(
    0,
    3,
  );
  const { spec } = slot;
  if (spec.type === 'date') return !isAfter && shiftsDate(outwards[0] ?? '');

  const links = outwards.findIndex((word) => !LINKS.has(word) && !CORRECTIONS.has(bareWord(word)));
  const word = outwards[links] ?? '';
  if (hasClock(spec)) {
    const offersAnother = links > 0 && /^\d/.test(word);
    const isShifted =
      isAfter && shiftsDate(outwards[0] ?? '') && changesTime(outwards[1] ?? '', 'after');
    return (
      offersAnother || isShifted || changesTime(outwards[0] ?? '', isAfter ? 'after' : 'before')
    );
  }
  const role = numberRole(word, message.language);
  // `refund 7 250` names the order 7.
  if (open.spec.type === 'id') return role !== undefined && role !== 'modifier' && !/\d/.test(word);
  // `2 half chickens` and `2 12 inch pizzas` are two of something.
  if (spec.type !== 'money') {
    const isWorded = !/\d/.test(word + message.typed(slot.span));
    return role === 'scale' || (role !== undefined && links > 0) || (role === 'number' && isWorded);
  }
  if (links === 0 && classifyCurrencyName(word, spec.currency) !== 'none') return true;
  // A letter before an amount is someone's initial.
  return role !== undefined && (isAfter || role !== 'modifier' || word.length > 1 || word === 'x');
}

/** How each word of a text bears on an amount elsewhere in the message. */
function bearings(
  words: readonly string[],
  currency: string,
  message: Message,
): ('changes' | 'may' | undefined)[] {
  const roles: (NumberRole | undefined)[] = words.map((word) => numberRole(word, message.language));
  const isCurrency = (word: string): boolean =>
    classifyCurrencyName(bareWord(word), currency) !== 'none';
  return roles.map((role, at) => {
    if (role === 'arithmetic') return 'changes';
    if (role !== 'number' && role !== 'scale') return undefined;
    const [before = '', word = '', after = ''] = [words[at - 1], words[at], words[at + 1]];
    const isAmount =
      role === 'scale' || /\p{Sc}|\dk/u.test(word) || isCurrency(before) || isCurrency(after);
    if (isAmount) return 'changes';
    if (LABELS.has(before) || MONTH_NUMBERS.has(before) || /^\d+([-/])\d+\1\d+$/.test(word))
      return undefined;
    const isLinked = LINKS.has(before) || LINKS.has(after) || CORRECTIONS.has(bareWord(before));
    return isLinked || /[,;]$/.test(before) ? 'changes' : 'may';
  });
}

function bearingsOn(
  { spec }: FilledSlot,
  open: FilledSlot,
  message: Message,
): ReturnType<typeof bearings> {
  const applies = spec.type === 'money' && takesText(open.spec);
  return applies ? bearings(wordsOf(open, message), spec.currency, message) : [];
}

function quantitiesOf({ slots }: Attempt): FilledSlot[] {
  return slots.filter(({ spec }) => QUANTITIES.has(spec.type));
}

/** Whether another attempt reads `slot` together with more words, as `2 lakh` is read for `2`. */
function isPartOfWider(slot: FilledSlot, others: readonly Attempt[], message: Message): boolean {
  const { from, to } = slot.span;
  // `room 12 345,50` may as well be two numbers, and `table 4 tomorrow` may name no time.
  const mayBeApart = ({ type }: ArgSpec, wider: Span): boolean => {
    if (type !== 'time' && type !== 'datetime')
      return type !== 'date' && /\d\s\d/.test(message.typed(wider));
    const added = [...message.words.slice(wider.from, from), ...message.words.slice(to, wider.to)];
    return added.every(
      (word) => !/\d{4}/.test(word) && numberRole(word, message.language) === 'number',
    );
  };
  const isWider = ({ name, spec, span, reading }: FilledSlot): boolean =>
    name === slot.name &&
    span.from <= from &&
    span.to >= to &&
    span.to - span.from > to - from &&
    !isMisfit(reading) &&
    !mayBeApart(spec, span);
  return others.some(({ slots, extraWords }) => extraWords === 0 && slots.some(isWider));
}

/**
 * The attempt as it may be used: unchanged, or with the swallowed quantity made a question and the
 * text that swallowed it left out. Nothing, if one of the same command's `others` reads it whole.
 */
export function withoutSwallowing<A extends Attempt>(
  attempt: A,
  others: readonly Attempt[],
  message: Message,
): A | undefined {
  const open = openSlots(attempt, message);
  for (const slot of open.length > 0 ? quantitiesOf(attempt) : []) {
    const culprit = open.find(
      (each) =>
        changesFromBeside(slot, each, message) ||
        bearingsOn(slot, each, message).includes('changes'),
    );
    if ((culprit ?? READ_WHOLE.has(slot.spec.type)) && isPartOfWider(slot, others, message))
      return undefined;
    if (!culprit) continue;
    const from = Math.min(slot.span.from, culprit.span.from);
    const span = { from, to: Math.max(slot.span.to, culprit.span.to) };
    const slots = attempt.slots
      .filter((each) => each !== culprit)
      .map((each) => (each === slot ? { ...slot, span, reading: UNCLEAR } : each));
    return { ...attempt, slots };
  }
  return attempt;
}

/** `20 mil folhas` may be twenty pastries, `twenty two coffees` two coffees, and `2 lakhh` 200,000. */
function mayRunIntoText(slot: FilledSlot, open: FilledSlot, message: Message): boolean {
  const words = wordsOf(slot, message);
  const last = words.at(-1) ?? '';
  const { spec, span } = slot;
  if (spec.type !== 'money' || open.span.from !== span.to) return false;
  if (resemblesScale(wordsOf(open, message)[0] ?? '')) return true;
  return (
    words.length > 1 && !/\d/.test(last) && classifyCurrencyName(last, spec.currency) === 'none'
  );
}

/** Whether an attempt is likely right, but not so surely that it may run unseen. */
export function isDoubtful(attempt: Attempt, message: Message): boolean {
  if (attempt.slots.some(({ reading }) => 'isDoubtful' in reading)) return true;
  const quantities = quantitiesOf(attempt);
  const isPlural = ({ spec, span }: FilledSlot): boolean =>
    spec.type === 'enum' && readEnum(spec, message.typed(span)) === UNREADABLE;
  // `order lattes` does not say how many.
  if (quantities.length === 0) return attempt.slots.some(isPlural);
  return openSlots(attempt, message).some((open) =>
    quantities.some(
      (slot) =>
        mayRunIntoText(slot, open, message) || bearingsOn(slot, open, message).includes('may'),
    ),
  );
}
