import { done, handler } from 'onceward';
import type { Args } from '../../registry/args.ts';
import { isOwnOrder } from './own-order.ts';
import { prisma } from './prisma.ts';

/** A delivery takes the place of a pick-up, or of an earlier pin. */
export const deliverOrder = handler<Args['deliverOrder']>({
  check: isOwnOrder,
  async run({ db, args, details }) {
    // The address is the customer's own words, and a bare pin has none.
    const place = { ...args.place, address: details?.place?.address ?? null };
    await prisma(db).order.update({
      where: { id: args.order },
      data: { pickupAt: null, delivery: { upsert: { create: place, update: place } } },
    });
    return done();
  },
});
