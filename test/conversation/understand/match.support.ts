import { createMatcher } from '../../../src/conversation/understand/match.ts';
import { tidy } from '../../../src/conversation/understand/tidy.ts';
import type { ArgSpec, Writer } from '../../../src/registry/args/spec.ts';
import { parsePhrase, type Phrase } from '../../../src/registry/wording/phrase.ts';

export const writer: Writer = { language: 'en', phone: '+12025551000', today: '2026-12-21' };
export const usd = (minor: number) => ({ currency: 'USD', minor });
const choice = (...values: string[]): ArgSpec => ({
  type: 'enum',
  values,
  aliases: {},
  labels: {},
});

export const ARGS: Record<string, ArgSpec> = {
  amount: { type: 'money', currency: 'USD', min: 1, max: 1_000_000 },
  supplier: { type: 'id' },
  code: { type: 'id' },
  order: { type: 'id', prefix: 'ORD-' },
  id: { type: 'id', prefix: 'C-' },
  quantity: { type: 'integer', min: 1, max: 20 },
  product: choice('latte', 'flat white'),
  role: choice('admin', 'clerk'),
  outcome: choice('done', 'failed'),
  phone: { type: 'phone' },
  day: { type: 'date' },
  topic: { type: 'text', maxLength: 40 },
  a: { type: 'text', maxLength: 4096 },
  b: { type: 'text', maxLength: 4096 },
  c: { type: 'text', maxLength: 4096 },
};

/** A matcher whose answers name commands by id. */
export function matcherOf(phrases: Record<string, string[]>) {
  const match = createMatcher(
    Object.entries(phrases).map(([id, sources]) => ({
      id,
      args: ARGS,
      phrases: sources.map((source) => parsePhrase(source) as Phrase),
    })),
  );
  return (message: string, mayUse?: string[]) => {
    const found = match(tidy(message).text, writer, mayUse && (({ id }) => mayUse.includes(id)));
    if (found.kind === 'unknown') return { ...found, near: found.near.map(({ id }) => id) };
    if (found.kind !== 'ambiguous') return { ...found, command: found.command.id };
    return { ...found, readings: found.readings.map((r) => ({ ...r, command: r.command.id })) };
  };
}

export const shop = matcherOf({
  payout: ['pay {amount} to {supplier}', 'pay {supplier} {amount}'],
  payOrder: ['pay {order}'],
  payAll: ['pay all'],
  order: ['order {quantity} {product}', 'order {product}'],
  orders: ['orders'],
  price: ['price {product} {amount}'],
  refund: ['refund {order} {amount}'],
  grant: ['grant {role} to {phone}'],
  status: ['status', 'status {id}'],
  resolve: ['resolve {id} {outcome}'],
  confirm: ['confirm {code}'],
  help: ['help', 'help {topic}'],
  book: ['book {day} for {quantity}'],
  stock: ['{product} left'],
});
