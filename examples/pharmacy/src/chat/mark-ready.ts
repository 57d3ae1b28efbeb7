import { done, handler, refuse } from 'onceward';
import type { Args } from '../../registry/args.ts';
import { prisma } from './prisma.ts';

export const markReady = handler<Args['markReady']>({
  // A refusal here leaves the key free, so the same words work once the customer books a pick-up.
  async check({ db, args }) {
    const order = await prisma(db).order.findUnique({
      where: { id: args.order },
      include: { delivery: true },
    });
    if (!order) return refuse('no_such_order');
    return order.delivery ? refuse('for_delivery') : undefined;
  },

  async run({ db, args, notify }) {
    const order = await prisma(db).order.findUniqueOrThrow({ where: { id: args.order } });
    // Onceward chooses between the text and the template, and sends one for each `key`.
    const { ok } = await notify('ready', {
      to: order.customerId,
      key: `ready/${order.id}`,
      values: { order: order.id },
    });
    return ok ? done() : refuse('not_told');
  },
});
