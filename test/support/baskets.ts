import { choiceSource, done, handler } from '../../src/index.ts';
import { startWorld } from './world.ts';

const REGISTRY = `
commands:
  - &basket
    id: cart.cancel
    summary: Cancel a cart
    args:
      cart: { type: list, of: { type: choice, source: goods }, max_lines: 50 }
      day: { type: date, required: false }
    target: [cart]
    confirm: none
    facts: { total: Total }
    handler: cart
    reply: 'Cancelled {cart}.'
  - <<: *basket
    id: cart.fill
    summary: Fill a cart
    args:
      cart: { type: list, of: { type: choice, source: goods }, max_lines: 50, cart: true }
      day: { type: date, required: false }
    phrases: { en: ['cart {cart}', 'cart {cart} for {day}'], pt-BR: ['carrinho {cart}'] }
    examples: [can I get 2 aspirin and a cough syrup, I need 3 plasters for tomorrow]
    step_up: { method: approval, scope: payouts:approve, when: { fact: total, over: 100, currency: USD } }
    undo: cart.cancel
    reply: "Packed:\\n{cart}"
    lists: { cart: { item: '{item.item} ({item.quantity})' } }
  - id: produce.weigh
    summary: Weigh produce
    phrases: ['weigh {produce}', 'weigh {produce} {day}']
    args:
      day: { type: date, required: false }
      produce:
        type: list
        of: { type: enum, values: [rice, beans], labels: { rice: Rice } }
        quantity: { type: decimal, decimals: 3, unit: kg }
    confirm: none
    idempotency: { class: I3, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: SCALES, cents: 1, items: '{produce}' }
    reply: 'Weighed {produce}.'
`;

const LABELS = [
  'Aspirin',
  'Cough syrup',
  'Plasters',
  'Salt',
  'Salt & Vinegar Crisps',
  '3 Musketeers',
];

type Line = { item: string; quantity: number };
export const usd = (minor: number) => ({ currency: 'USD', minor });

/** A shop whose goods cost a dollar each, until the test changes them. `runs` are the handler's arguments. */
export async function startBaskets(labels = LABELS) {
  const goods = labels.map((label, at) => ({ id: `g${at}`, label, price: 100 }));
  const runs: unknown[] = [];
  const shop = { goods, runs, facts: {} as object };
  const source = choiceSource({
    // As loose as a full-text search: any one word will do.
    search: ({ words }) => {
      const wanted = words.toLowerCase().split(' ');
      const hits = ({ label }) =>
        wanted.filter((word) => label.toLowerCase().includes(word)).length;
      const most = Math.max(1, ...goods.map(hits));
      return goods.filter((each) => hits(each) === most);
    },
    find: ({ id }) => goods.find((each) => each.id === id),
  });
  const cost = ({ item, quantity }: Line) => goods.find(({ id }) => id === item)!.price * quantity;
  const cart = handler<{ cart: Line[] }>({
    facts: ({ args }) =>
      done({
        cart: Object.fromEntries(args.cart.map((line) => [line.item, usd(cost(line))])),
        total: usd(args.cart.reduce((sum, line) => sum + cost(line), 0)),
        ...shop.facts,
      }),
    run: ({ args }) => (runs.push(args.cart), done()),
  });
  const world = await startWorld({
    files: { 'baskets.yaml': REGISTRY },
    handlers: { cart },
    choices: { goods: source },
  });
  return { world, shop, customer: world.person() };
}
