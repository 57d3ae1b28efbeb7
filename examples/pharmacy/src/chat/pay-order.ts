import { done, effectHandler, refuse, stripeCheckout, type StripeCheckout } from 'onceward';
import type { Args } from '../../registry/args.ts';
import { dollars } from './money.ts';
import { isOwnOrder } from './own-order.ts';
import { prisma } from './prisma.ts';

/** Where the browser goes after paying. Use `https://wa.me/<your number>`, to return to the chat. */
const THANKS_PAGE = 'https://pharmacy.example/thanks';

export const payOrder = effectHandler<Args['payOrder'], StripeCheckout>({
  ...stripeCheckout,
  check: isOwnOrder,

  async facts({ db, args }) {
    const order = await prisma(db).order.findUniqueOrThrow({ where: { id: args.order } });
    return done({ total: dollars(order.cents) });
  },

  async prepare({ db, args, effectId }) {
    // Locked, so that an order never has two links that could both be paid.
    await prisma(db).$executeRaw`SELECT FROM "Order" WHERE id = ${args.order} FOR UPDATE`;
    const { id, cents, payments } = await prisma(db).order.findUniqueOrThrow({
      where: { id: args.order },
      include: { payments: true },
    });
    if (payments.some(({ state }) => state === 'succeeded')) return refuse('already_paid');
    if (payments.some(({ state }) => state === 'open')) return refuse('link_open');

    await prisma(db).payment.create({ data: { effectId, orderId: id } });
    return done({ amount: dollars(cents), description: `Order ${id}`, successUrl: THANKS_PAGE });
  },

  // Called again if the outcome is corrected, as after a lost dispute. So it only sets a state.
  async settle({ db, effectId, outcome }) {
    await prisma(db).payment.update({ where: { effectId }, data: { state: outcome } });
  },
});
