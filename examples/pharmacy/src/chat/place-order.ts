import { isDeepStrictEqual } from 'node:util';
import { done, factsChanged, handler, refuse, type Call, type Verdict } from 'onceward';
import type { Args } from '../../registry/args.ts';
import type { Product } from '../generated/client.ts';
import { dollars } from './money.ts';
import { prisma } from './prisma.ts';

interface Line {
  readonly product: Product;
  readonly quantity: number;
  readonly cents: number;
}

/** The basket at today's prices, if all of it is in stock and may be sold. */
async function priceBasket({ db, args }: Call<Args['placeOrder']>): Promise<Verdict<Line[]>> {
  const lines: Line[] = [];
  for (const { item, quantity } of args.basket) {
    const product = await prisma(db).product.findUnique({ where: { id: item } });
    if (!product) return refuse('no_longer_sold');
    const { name, stock, restricted } = product;
    if (stock < quantity) return refuse('out_of_stock', { name, stock });
    if (restricted && !args.prescription) return refuse('needs_prescription', { name });
    lines.push({ product, quantity, cents: product.cents * quantity });
  }
  return done(lines);
}

const totalOf = (lines: Line[]): number => lines.reduce((sum, { cents }) => sum + cents, 0);

/** What the customer confirms, and the pharmacist approves. */
function factsOf(lines: Line[]): object {
  return {
    basket: Object.fromEntries(lines.map(({ product, cents }) => [product.id, dollars(cents)])),
    total: dollars(totalOf(lines)),
    restricted: lines.some(({ product }) => product.restricted),
  };
}

export const placeOrder = handler<Args['placeOrder']>({
  async facts(call) {
    const priced = await priceBasket(call);
    return priced.ok ? done(factsOf(priced.result)) : priced;
  },

  async run(call) {
    const { db, args, actor, facts } = call;
    // Locked until the command commits, so that two customers cannot both get the last box.
    const ids = args.basket.map(({ item }) => item);
    await prisma(db)
      .$executeRaw`SELECT FROM "Product" WHERE id = ANY(${ids}) ORDER BY id FOR UPDATE`;

    const priced = await priceBasket(call);
    if (!priced.ok) return priced;
    const lines = priced.result;
    if (!isDeepStrictEqual(factsOf(lines), facts)) return factsChanged();

    for (const { product, quantity } of lines) {
      await prisma(db).product.update({
        where: { id: product.id },
        data: { stock: { decrement: quantity } },
      });
    }
    const order = await prisma(db).order.create({
      data: {
        customerId: actor.id,
        cents: totalOf(lines),
        prescription: args.prescription,
        lines: {
          create: lines.map(({ product, ...line }) => ({ productId: product.id, ...line })),
        },
      },
    });
    return done({ order: order.id, total: dollars(order.cents) });
  },
});
