import { PROPOSERS, type Proposer } from '../../protocol/chat/proposer.ts';
import type { Topic } from '../../protocol/chat/question.ts';
import { after, MINUTE } from '../../values/time.ts';
import { MOST_BUTTONS, MOST_ROWS, shorten, type Choice, type Reply } from '../../whatsapp/reply.ts';
import type { Reader } from '../languages/reader.ts';

/** How long a choice, or a question for an argument, can be answered. */
export const OPEN_FOR = 10 * MINUTE;

/** What the id of one of our buttons or rows stands for. Tokens have ids of another shape. */
export type Chosen =
  /** `by` is who offered it and `message` what it was offered for, unless it is from the menu. */
  | {
      readonly kind: 'command';
      readonly command: string;
      readonly by?: Proposer | undefined;
      readonly message?: string | undefined;
    }
  | { readonly kind: 'retry'; readonly command: string }
  /** A next step, or More. `reply` is the id under which the outbox keeps what they stand for. */
  | { readonly kind: 'step'; readonly reply: string; readonly index: number }
  | { readonly kind: 'rest'; readonly reply: string }
  | { readonly kind: 'page'; readonly page: number }
  /** The next page of a source's candidates, and leaving out a line for which it has none. */
  | { readonly kind: 'options'; readonly draft: string; readonly from: number }
  | { readonly kind: 'omit'; readonly draft: string }
  | { readonly kind: 'value'; readonly draft: string; readonly index: number };

export function choiceId(chosen: Chosen): string {
  return Object.values<string | number | undefined>(chosen)
    .filter((part) => part !== undefined)
    .join(':');
}

export function readChoice(id: string): Chosen | undefined {
  const [kind, first = '', second, message] = id.split(':');
  if (kind === 'command')
    return { kind, command: first, by: PROPOSERS.find((by) => by === second), message };
  if (kind === 'retry') return { kind, command: first };
  if (kind === 'step') return { kind, reply: first, index: Number(second) };
  if (kind === 'rest') return { kind, reply: first };
  if (kind === 'page') return { kind, page: Number(first) || 0 };
  if (kind === 'options') return { kind, draft: first, from: Number(second) };
  if (kind === 'omit') return { kind, draft: first };
  return kind === 'value' ? { kind, draft: first, index: Number(second) } : undefined;
}

/** Whatever leaves a person to choose is a question, so that a `yes` to it reaches no older one. */
export function choosing({ now }: Reader, only?: Choice): Topic {
  return { kind: 'choice', id: only?.id ?? null, until: after(now, OPEN_FOR).toISOString() };
}

/** For a reply after which a bare answer belongs to nothing. */
export function noMoreAnswers({ now }: Reader): Topic {
  return { kind: 'choice', id: null, until: now.toISOString() };
}

export function offerAsList(reader: Reader, text: string, choices: readonly Choice[]): Reply {
  if (choices.length === 0 || choices.length > MOST_ROWS) return { text };
  return { text, list: { title: reader.words.button.choose, rows: choices } };
}

/** Buttons where there are few choices with short names, a list where there are more, else neither. */
export function offer(reader: Reader, text: string, choices: readonly Choice[]): Reply {
  const titles = new Set(choices.map(({ title }) => title));
  const fitButtons =
    titles.size === choices.length && [...titles].every((title) => title === shorten(title, 20));
  if (choices.length > 0 && choices.length <= MOST_BUTTONS && fitButtons)
    return { text, buttons: choices };
  return offerAsList(reader, text, choices);
}
