import { done, handler } from 'onceward';
import type { Args } from '../../registry/args.ts';
import { isOwnOrder } from './own-order.ts';
import { prisma } from './prisma.ts';

/** The registry holds the opening hours, so `args.time` is an instant within them. */
export const bookPickup = handler<Args['bookPickup']>({
  check: isOwnOrder,
  async run({ db, args }) {
    await prisma(db).order.update({ where: { id: args.order }, data: { pickupAt: args.time } });
    await prisma(db).delivery.deleteMany({ where: { orderId: args.order } });
    return done();
  },
});
