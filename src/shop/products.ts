import { done, handler, refuse, type Handler, type Money } from '../index.ts';
import { dollars } from './tables.ts';

export const listProducts: Handler = handler({
  async run({ db }) {
    const rows = await db.query<{ id: string; cents: number; stock: number }>(
      'SELECT * FROM shop.products ORDER BY id',
    );
    return done({
      products: rows.map(({ id, cents, stock }) => ({ name: id, price: dollars(cents), stock })),
    });
  },
});

export const setPrice: Handler<{ product: string; price: Money }> = handler({
  async run({ db, args: { product, price } }) {
    const changed = await db.query(
      'UPDATE shop.products SET cents = $2 WHERE id = $1 RETURNING id',
      [product, price.minor],
    );
    return changed.length > 0 ? done() : refuse('no_such_product');
  },
});
