import type { Db, Money } from '../index.ts';

export function dollars(cents: number): Money {
  return { currency: 'USD', minor: cents };
}

export async function setup(db: Db): Promise<void> {
  await db.query(`
    CREATE SCHEMA IF NOT EXISTS shop;
    CREATE TABLE IF NOT EXISTS shop.products (
      id text PRIMARY KEY,
      cents integer NOT NULL,
      stock integer NOT NULL CHECK (stock >= 0)
    );
    CREATE SEQUENCE IF NOT EXISTS shop.order_numbers;
    CREATE TABLE IF NOT EXISTS shop.orders (
      id text PRIMARY KEY DEFAULT 'ORD-' || nextval('shop.order_numbers'),
      actor_id text NOT NULL,
      product_id text NOT NULL REFERENCES shop.products,
      quantity integer NOT NULL,
      cents integer NOT NULL,
      cancelled boolean NOT NULL DEFAULT false,
      placed_at timestamptz NOT NULL
    );
    CREATE INDEX IF NOT EXISTS orders_by_actor ON shop.orders (actor_id, placed_at);
    CREATE TABLE IF NOT EXISTS shop.movements (
      effect_id uuid PRIMARY KEY,
      order_id text NOT NULL REFERENCES shop.orders,
      kind text NOT NULL CHECK (kind IN ('payment', 'refund')),
      cents integer NOT NULL,
      state text NOT NULL DEFAULT 'reserved' CHECK (state IN ('reserved', 'moved', 'released')),
      stripe_id text
    );
    CREATE INDEX IF NOT EXISTS movements_by_order ON shop.movements (order_id);
    INSERT INTO shop.products VALUES ('espresso', 350, 100), ('latte', 450, 100), ('croissant', 300, 12)
    ON CONFLICT DO NOTHING;
  `);
}
