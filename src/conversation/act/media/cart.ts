// A cart from the business's catalog starts the command that has a list for it. Only its items and
// their quantities count. Its prices are kept so that the prompt can say if they are not ours.
import { denial } from '../../../engine/command/rights/permissions.ts';
import { LONGEST_NOTE } from '../../../protocol/envelope.ts';
import type { Label } from '../../../registry/args/labels.ts';
import { mentionsIn } from '../../../registry/args/mentions.ts';
import { checkArg, readArg } from '../../../registry/args/read.ts';
import { UNREADABLE } from '../../../registry/args/reading.ts';
import type { ArgSpec, ListSpec, Reading } from '../../../registry/args/spec.ts';
import { readApiLines } from '../../../registry/args/types/list/from-api.ts';
import { canonicalText } from '../../../registry/args/types/text.ts';
import type { Command } from '../../../registry/command.ts';
import { fromDecimal, type Money } from '../../../values/money.ts';
import type { Cart } from '../../../whatsapp/inbound.ts';
import { said, type Chat, type Result } from '../../chat.ts';
import { missingFrom } from '../../draft.ts';
import { say } from '../../say/text.ts';
import { askFor, invoke } from '../invoke.ts';

interface Taker {
  readonly definition: Command;
  readonly name: string;
  readonly spec: ListSpec;
}

/** A catalog's ids and numbers are no language's words. */
const LITERALLY = { language: 'en', phone: null, today: '2000-01-01', isLiteral: true } as const;

/** The first that this person may use, or else the first, which will refuse them. */
function takerFor({ work, origin }: Chat): Taker | undefined {
  const takers = [...work.registry.commands.values()].flatMap((definition) =>
    Object.entries(definition.args).flatMap(([name, spec]) =>
      spec.type === 'list' && spec.takesCart ? [{ definition, name, spec }] : [],
    ),
  );
  return takers.find(({ definition }) => !denial(origin.caller, definition)) ?? takers[0];
}

/** The id of a choice is verified by its source, and never searched for. */
function readPart(spec: ArgSpec, given: unknown): Reading {
  if (typeof given !== 'string') return UNREADABLE;
  return spec.type === 'choice' ? checkArg(spec, given) : readArg(spec, given, LITERALLY);
}

function costOf({ price, currency, quantity }: Cart['lines'][number]): Money | null {
  const unit = /^[A-Z]{3}$/.test(currency ?? '') && fromDecimal(price ?? '', currency ?? '');
  const minor = unit ? unit.minor * Number(quantity) : NaN;
  return unit && Number.isSafeInteger(minor) ? { currency: unit.currency, minor } : null;
}

function sum(a: Money | null, b: Money | null): Money | null {
  return a && a.currency === b?.currency ? { ...a, minor: a.minor + b.minor } : null;
}

/** One for each item, since equal items merge. */
function cartLabels({ name: arg, spec }: Taker, { lines }: Cart): Label[] {
  const costs = new Map<string, Money | null>();
  for (const line of lines) {
    const item = readPart(spec.of, line.item);
    if (!('value' in item) || typeof item.value !== 'string') continue;
    const earlier = costs.get(item.value);
    costs.set(item.value, earlier === undefined ? costOf(line) : sum(earlier, costOf(line)));
  }
  return [...costs].map(([id, in_cart]) => ({ arg, id, label: id, in_cart }));
}

/** `text` is what they wrote with it, and becomes the note. */
export function answerCart(chat: Chat, cart: Cart, text = ''): Result | Promise<Result> {
  const { reader, memory } = chat;
  const taker = takerFor(chat);
  if (!taker) return said(reader.words.chat.media, memory.draft);
  const note = canonicalText(text) || null;
  if (note !== null && note.length > LONGEST_NOTE)
    return said(say(reader.words.chat.noteTooLong, { limit: LONGEST_NOTE }));

  const { definition, name, spec } = taker;
  const given = cart.lines.map(({ item, quantity }) => ({ item, quantity }));
  const [reading = UNREADABLE] = readApiLines(spec, given, readPart);
  if ('problem' in reading) {
    const missing = [...new Set([name, ...missingFrom(definition, {})])];
    const typed = ('typed' in reading && reading.typed) || '🛒';
    return askFor(chat, { definition, args: {}, note }, missing, { typed, problem: reading });
  }
  const args = { [name]: reading.value };
  const [mentions, labels] = [mentionsIn(definition, args, () => 'id'), cartLabels(taker, cart)];
  return invoke(chat, { definition, args, note, mentions, labels, assembled: true });
}
