import { refuse, type Call, type Refusal } from 'onceward';
import { prisma } from './prisma.ts';

/** A `check`. Someone else's order gets the same answer as one that does not exist. */
export async function isOwnOrder({
  db,
  args,
  actor,
}: Call<{ order: number }>): Promise<Refusal | undefined> {
  const order = await prisma(db).order.findUnique({ where: { id: args.order } });
  return order && actor.ids.includes(order.customerId) ? undefined : refuse('no_such_order');
}
