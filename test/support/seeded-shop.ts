import { ADMIN_TOKEN, startWorld, type Options, type World } from './world.ts';

export const CUSTOMERS = {
  maria: { name: 'María Conceição', phone: '+5511987650001' },
  john: { name: 'John Okafor', phone: '+12025550143' },
  priya: { name: 'Priya Nair', phone: '+447911123456' },
};
const CLERK = { name: 'Sam Clerk', phone: '+12025550171' };
const MANAGER = { name: 'Dana Manager', phone: '+12025550172' };

/** Opens the console, signed in. */
export const consoleLink = (world: World, path = '', token = ADMIN_TOKEN) =>
  `${world.url()}/console/${path}#token=${token}`;

/**
 * The example shop after a day's trade, through chat. María paid for her order and had 1.50 of it
 * refunded, John paid for his, and Priya has not. The clerk paid 25.50 to acme, and 750.00 to globex
 * with the manager's approval. That makes five effects, three at Stripe and two at the bank.
 */
export async function startSeededShop(options: Options = {}) {
  const world = await startWorld({ shop: true, ...options });
  const [maria, john, priya] = Object.values(CUSTOMERS).map((who) => world.person(who));
  const clerk = await world.personWith('staff', CLERK);
  const manager = await world.personWith('manager', MANAGER);
  await manager.say('help');

  async function order(customer: typeof maria, text: string) {
    const { text: reply, commandId } = await customer.sayAndConfirm(text);
    return { id: /ORD-\d+/.exec(reply)![0], commandId };
  }
  const orders = {
    maria: await order(maria, 'order 2 latte'),
    john: await order(john, 'order 3 croissant'),
    priya: await order(priya, 'order 1 espresso'),
  };
  const payments = {
    maria: (await maria.sayAndConfirm(`pay ${orders.maria.id}`)).commandId,
    john: (await john.sayAndConfirm(`pay ${orders.john.id}`)).commandId,
  };
  const refund = (await clerk.sayAndConfirm(`refund ${orders.maria.id} 1.50`)).commandId;
  const payouts = {
    acme: (await clerk.sayAndConfirm('pay 25.50 to acme note: INV-2041')).commandId,
    globex: (await clerk.sayAndConfirm('pay 750 to globex')).commandId,
  };
  await manager.confirm(manager.unread().at(-1)!);
  for (const person of [maria, clerk]) person.unread();

  return { world, maria, john, priya, clerk, manager, orders, payments, refund, payouts };
}

export type SeededShop = Awaited<ReturnType<typeof startSeededShop>>;
