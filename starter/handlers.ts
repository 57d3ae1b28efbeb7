import { defineHandlers, done, handler, refuse } from 'onceward';
import type { Args } from './registry/args.js';

export default defineHandlers<Args>({
  async setup(db) {
    await db.query(`CREATE TABLE IF NOT EXISTS expenses (
      id serial PRIMARY KEY, actor_id text, category text, cents bigint)`);
  },
  handlers: {
    recordExpense: handler({
      async run({ db, actor, args }) {
        if (args.amount.minor > 500_00) return refuse('too_large');
        const [expense] = await db.query<{ id: number }>(
          'INSERT INTO expenses (actor_id, category, cents) VALUES ($1, $2, $3) RETURNING id',
          [actor.id, args.category, args.amount.minor],
        );
        return done(expense);
      },
    }),
  },
});
