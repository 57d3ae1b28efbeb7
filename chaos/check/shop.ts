// Judges the shop's totals: its stock, and how often each price was set.
import { wasConfirmed } from './commands.ts';
import type { SentCommand } from './observations.ts';
import { OPENING_STOCK, type Tables } from './tables.ts';
import { headlineOf } from './wording.ts';

export function* checkShop(
  { products, orders }: Tables,
  commands: readonly SentCommand[],
): Generator<string> {
  for (const { id, stock, revision } of products) {
    const sold = orders
      .filter((order) => order.product_id === id && !order.cancelled)
      .reduce((sum, { quantity }) => sum + quantity, 0);
    if (stock !== OPENING_STOCK - sold)
      yield `duplicate: the stock of ${id} is ${stock}, after ${sold} were sold`;
    const prices = commands.filter((command) => command.kind === 'price' && command.product === id);
    const confirmed = prices.filter(wasConfirmed).length;
    const done = prices.filter(({ replies }) =>
      replies.some(({ text }) => headlineOf(text)?.currentState === 'Done'),
    ).length;
    if (revision - 1 > confirmed)
      yield `duplicate: the price of ${id} was set ${revision - 1} times, and confirmed ${confirmed}`;
    else if (revision - 1 !== done)
      yield `untrue: the price of ${id} was set ${revision - 1} times, and ${done} were told so`;
  }
}
