// The example shop's handlers, and one that sends a notification.
import { defineHandlers, done, handler, refuse, type Handlers } from '../../dist/index.js';
import shop from '../../dist/shop/index.js';

const announce = handler<{ parcel: string; customer: string }>({
  async run({ db, commandId, args: { parcel, customer }, notify }) {
    await db.query('INSERT INTO shop.parcels VALUES ($1, $2)', [parcel, commandId]);
    // The key is the command's, so that a command which ran twice would notify twice.
    const { ok } = await notify('ready', {
      to: customer,
      key: String(commandId),
      values: { parcel },
    });
    if (!ok) return refuse('not_told');
    // After `notify`, so that the refusal has a notification to take back.
    return parcel.endsWith('D') ? refuse('damaged') : done();
  },
});

const handlers: Handlers = defineHandlers({
  async setup(db) {
    await shop.setup?.(db);
    await db.query('CREATE TABLE IF NOT EXISTS shop.parcels (id text, command_id text)');
  },
  handlers: { ...shop.handlers, 'parcels.announce': announce },
});

export default handlers;
