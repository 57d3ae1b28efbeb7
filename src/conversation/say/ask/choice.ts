// Asks which of a source's candidates was meant, or for other words if it has none.
import type { Option } from '../../../engine/choose/candidates.ts';
import { plainLine } from '../../../whatsapp/plain-text.ts';
import { MOST_ROWS, shorten, type Choice, type Reply } from '../../../whatsapp/reply.ts';
import type { Draft, Picking } from '../../chat.ts';
import type { Reader } from '../../languages/reader.ts';
import { choiceId } from '../choices.ts';
import { lines, paragraphs, say } from '../text.ts';

const LONGEST_TITLE = 24;
const LONGEST_DESCRIPTION = 72;

/** Where the page that begins at `from` ends. All but the last give a row to More. */
export function pageEnd({ found: { options } }: Pick<Picking, 'found'>, from: number): number {
  return options.length - from <= MOST_ROWS ? options.length : from + MOST_ROWS - 1;
}

function sharedLength(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length += 1;
  return length;
}

/** A label that is too long for a row is shown from the word in which it differs from its closest rival. */
function tellingPart({ id, label }: Option, all: readonly Option[]): string {
  const rivals = all.filter((other) => other.id !== id);
  const shared = Math.max(0, ...rivals.map((other) => sharedLength(label, other.label)));
  if (label.length <= LONGEST_DESCRIPTION || shared < LONGEST_DESCRIPTION / 2) return label;
  const word = label.lastIndexOf(' ', shared) + 1;
  const from = shared - word < LONGEST_DESCRIPTION / 2 ? word : shared - 10;
  return `…${label.slice(from).replace(/^[\uDC00-\uDFFF]/, '')}`;
}

/** The number keeps titles distinct however they are cut, and may be typed in place of a tap. */
export function rowOf(option: Option, index: number, all: readonly Option[]): Omit<Choice, 'id'> {
  const title = `${index + 1}. ${option.label}`;
  const parts = [title.length > LONGEST_TITLE && tellingPart(option, all), option.description];
  return { title, description: parts.filter(Boolean).join(' · ') || undefined };
}

function listOf(
  { words }: Reader,
  draft: string,
  picking: Picking,
  typed: string,
  from: number,
): Reply {
  const { options, hasMore } = picking.found;
  const to = pageEnd(picking, from);
  const page = options.slice(from, to);
  const rows = page.map((option, at) => ({
    id: choiceId({ kind: 'value', draft, index: from + at }),
    ...rowOf(option, from + at, options),
  }));
  const more = { id: choiceId({ kind: 'options', draft, from: to }), title: words.button.more };
  const values = { typed, count: options.length, from: from + 1, to };
  const text = paragraphs(
    say(hasMore ? words.choice.tooMany : words.choice.several, values),
    lines(
      ...page.map(
        ({ label, description }, at) =>
          `${from + at + 1}. ${plainLine([label, description].filter(Boolean).join(' · '))}`,
      ),
    ),
    lines(words.choice.how, to < options.length && words.choice.howMore),
  );
  return {
    text,
    list: { title: words.button.choose, rows: to < options.length ? [...rows, more] : rows },
  };
}

/** Whether the list that the open line is in has others. */
export function mayLeaveOut({
  mentions = [],
  picking,
}: Pick<Draft, 'mentions' | 'picking'>): boolean {
  const arg = picking && mentions[picking.at]?.arg;
  return mentions.filter((mention) => mention.arg === arg).length > 1;
}

/** The question of a draft that is picking, from its option `from` on. */
export function choiceQuestion(
  reader: Reader,
  draft: Draft,
  picking: Picking,
  from: number,
): Reply {
  const { words } = reader;
  const typed = shorten(picking.words, 60);
  const asks = { kind: 'argument', id: draft.id, until: draft.expires_at } as const;
  if (picking.found.options.length > 0)
    return { ...listOf(reader, draft.id, picking, typed, from), asks };

  // An id means nothing to the person, but in a cart it is all that tells one line from another.
  const isOfCart = draft.labels?.some(
    ({ id, in_cart }) => id === picking.words && in_cart !== undefined,
  );
  const isById = draft.mentions?.[picking.at]?.by === 'id' && !isOfCart;
  const text = lines(
    isById ? words.choice.gone : say(words.choice.none, { typed }),
    words.chat.wayOut,
  );
  const leaveOut = {
    id: choiceId({ kind: 'omit', draft: draft.id }),
    title: words.button.leaveOut,
  };
  return { text, buttons: mayLeaveOut(draft) ? [leaveOut] : undefined, asks };
}
