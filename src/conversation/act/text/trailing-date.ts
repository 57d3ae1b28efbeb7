// `order 2 bagels tomorrow at 3pm` fits the phrase `order {basket}`, whose last name then ends in a date.
import { readArg } from '../../../registry/args/read.ts';
import type { Reading } from '../../../registry/args/spec.ts';
import { sourceOf } from '../../../registry/args/types/choice.ts';
import type { Command } from '../../../registry/command.ts';
import type { Chat, Result } from '../../chat.ts';
import { missingFrom } from '../../draft.ts';
import { readText, writerOf, type Typed } from '../../understand/read-text.ts';
import { askFor, invoke } from '../invoke.ts';

const MOST_WORDS = 10;
/** Alone, a number or a short word such as the `sun` of `capri sun` is more likely the name's. */
const TELLING = /\p{L}{4}|\d ?(?:[ap]m|h)\b|\d[:/-]\d/iu;

const isRead = (reading: Reading): boolean =>
  'value' in reading || reading.problem !== 'unreadable';

/** The one date that a command with choices has not been given. */
function openDate({ args: specs }: Command, given: object): string | undefined {
  const [only, another] = Object.entries(specs).filter(
    ([name, { type }]) => (type === 'date' || type === 'datetime') && !(name in given),
  );
  const hasSource = only && Object.values(specs).some((spec) => sourceOf(spec) !== undefined);
  return hasSource && !another ? only[0] : undefined;
}

/** `undefined` unless the message ends in that date, and is the same command without it. */
export function answerWithTrailingDate(
  chat: Chat,
  message: Typed,
): Result | Promise<Result> | undefined {
  const { match, note, language } = message;
  if (match.kind !== 'matched') return undefined;
  const { command: definition } = match;
  const name = openDate(definition, match.args);
  const spec = name === undefined ? undefined : definition.args[name];
  if (name === undefined || !spec) return undefined;

  const text = message.bare;
  const writer = writerOf(chat, language);
  for (const { index } of [...text.matchAll(/\s+/g)].slice(-MOST_WORDS)) {
    const typed = text.slice(index).trim();
    const reading = TELLING.test(typed) && readArg(spec, typed, writer);
    if (!reading || !isRead(reading)) continue;
    const { match: rest } = readText(chat, text.slice(0, index));
    if (rest.kind !== 'matched' || rest.command !== definition) return undefined;
    const asked = { definition, args: rest.args, note };
    if ('value' in reading)
      return invoke(chat, {
        ...asked,
        args: { ...rest.args, [name]: reading.value },
        assembled: true,
      });
    const missing = new Set([name, ...missingFrom(definition, rest.args)]);
    return askFor(chat, asked, [...missing], { typed, problem: reading });
  }
  return undefined;
}
