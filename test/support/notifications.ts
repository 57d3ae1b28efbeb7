import { done, handler, refuse } from '../../src/index.ts';
import type { Person } from './person.ts';
import { startWorld, type Options } from './world.ts';

const REGISTRY = `
notifications:
  ready:
    text: { en: 'Order {order} is ready.', pt-BR: 'O pedido {order} está pronto.' }
    template: { name: order_ready, languages: [en_US, pt_BR], parameters: { order: '{order}' } }
  sale:
    text: All is cheaper today.
    category: marketing
    template: { name: sale, languages: [en] }
  plain:
    text: 'Hello, {name}.'
commands:
  - id: order.ready
    summary: Tell a customer
    phrases: ['ready {order} for {phone}']
    args: { order: { type: id }, phone: { type: phone } }
    confirm: none
    handler: ready
    reply: 'Customer: {result}'
`;

const ready = handler<{ order: string; phone: string }>({
  async run({ args: { order, phone }, notify }) {
    const { status } = await notify('ready', { to: phone, key: order, values: { order } });
    if (order === 'THROW') throw new Error('After the notification');
    return order === 'REFUSE' ? refuse('no_such_order') : done(status);
  },
});

/** A shop that tells its customers of their orders. */
export async function startCounter({ files, handlers, ...options }: Options = {}) {
  const world = await startWorld({
    ...options,
    files: { 'counter.yaml': REGISTRY, ...files },
    handlers: { ready, ...handlers },
  });
  const post = (to: Person | string, notification = 'ready', changes = {}) =>
    world.api('/v1/notifications', {
      body: {
        notification,
        to: typeof to === 'string' ? to : to.number,
        key: notification,
        values: { order: 'A7', name: 'Ana' },
        ...changes,
      },
    });
  return {
    world,
    post,
    /** Posts one, waits until all is done, and gives its id. */
    async notify(...request: Parameters<typeof post>): Promise<string> {
      const { json } = await post(...request);
      await world.settle();
      return json.id;
    },
    standing: async (id: string) => (await world.api(`/v1/notifications/${id}`)).json,
    /** Someone whose window is open. */
    async customer(greeting = 'hi') {
      const person = world.person();
      await person.say(greeting);
      return person;
    },
    steps: async () =>
      (await world.evidence())
        .filter(({ type }) => /^(notification|consent)\./.test(type))
        .map(({ type, data }) =>
          [type, data.as ?? data.reason ?? data.via].filter(Boolean).join(' '),
        ),
  };
}
