import { choiceSource, done, handler, refuse, type ChoiceSource } from '../../src/index.ts';
import type { Env } from './process.ts';
import { startWorld } from './world.ts';

export const REGISTRY = `
commands:
  - &any
    id: item.return
    summary: Return a product
    args: { qty: { type: integer, min: 1, default: 1 }, product: { type: choice, source: products } }
    target: [product]
    confirm: none
    handler: buy
    reply: 'Returned {product}.'
  - <<: *any
    id: item.buy
    summary: Buy a product
    phrases: { en: ['buy {qty} {product}', 'buy {product}'], es: ['comprar {qty} {product}'] }
    examples:
      - could I get some aspirin please
      - I would like to buy 2 cough syrups
      - send me a box of plasters
      - can you get me some vitamins
      - I need paracetamol
    undo: item.return
    reply: 'Bought {qty} × {product}.'
    refusals: { sold_out: '{product} is sold out.' }
  - { <<: *any, id: item.stock, phrases: ['stock {product}'], idempotency: { principal: tenant } }
  - { <<: *any, id: item.prescribe, phrases: ['prescribe {product}'], scopes: [vault:open] }
  - id: item.collect
    summary: Collect a product
    phrases: ['collect {product} at {when}']
    args: { product: { type: choice, source: products }, when: { type: datetime, future: true } }
    confirm: none
    handler: buy
    reply: 'Come for {product}.'
  - id: basket.buy
    summary: Buy a basket
    phrases: ['basket {basket}']
    args:
      basket: { type: list, of: { type: choice, source: products }, quantity: { type: integer, max: 5 } }
    confirm: none
    handler: buy
    reply: 'Bought {basket}.'
  - id: basket.collect
    summary: Collect a basket
    phrases: ['fetch {basket} at {when}']
    args:
      basket: { type: list, of: { type: choice, source: products } }
      when: { type: datetime, future: true }
    handler: buy
    reply: 'Come for {basket}.'
  - id: item.price
    summary: Show a price
    phrases: ['price of {product}']
    args: { product: { type: choice, source: products } }
    idempotency: { class: I0 }
    reply: '{product} costs little.'
    next: [{ label: 'Buy {product}', command: item.buy, args: { product: '{product}' } }]
  - id: maker.pay
    summary: Pay a maker
    phrases: ['reward {maker} with {amount}']
    args: { maker: { type: choice, source: products }, amount: { type: money, currency: USD } }
    scopes: [payouts:send]
    step_up: { method: approval, scope: payouts:approve }
    idempotency: { class: I3, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: '{maker}', cents: '{amount.minor}' }
    reply: 'Paid {maker}.'
`;

export interface Product {
  id: string;
  label: string;
  description?: string;
  /** Only for people with this scope. */
  scope?: string;
  isSoldOut?: boolean;
}

interface Options {
  given?: Product[];
  changes?: Partial<ChoiceSource>;
  env?: Env;
}

const USUAL: Product[] = [
  { id: 'p1', label: 'Aspirin 100 mg' },
  { id: 'p2', label: 'Aspirin 500 mg' },
  { id: 'p3', label: 'Cough syrup' },
  { id: 'p4', label: 'Morphine', scope: 'vault:open' },
];

/** A world with a catalogue that the test may change. `bought` are the arguments of each run. */
export async function startCatalogue({ given = USUAL, changes, env }: Options = {}) {
  const products = given.map((product) => ({ ...product }));
  const searches: string[] = [];
  const bought: unknown[] = [];
  const visibleTo = ({ can }: { can: (scope: string) => boolean }) =>
    products.filter(({ scope }) => scope === undefined || can(scope));
  const source = choiceSource({
    search({ actor, words }) {
      searches.push(words);
      const wanted = words.toLowerCase().split(' ');
      return visibleTo(actor).filter(({ label }) =>
        wanted.every((word) => label.toLowerCase().includes(word)),
      );
    },
    find: ({ actor, id }) => visibleTo(actor).find((product) => product.id === id),
    ...changes,
  });
  const buy = handler({
    run({ args }) {
      if (products.some(({ id, isSoldOut }) => id === args.product && isSoldOut))
        return refuse('sold_out');
      bought.push(args);
      return done();
    },
  });
  const world = await startWorld({
    files: { 'catalogue.yaml': REGISTRY },
    handlers: { buy },
    choices: { products: source },
    env,
  });
  return { ...world, products, searches, bought };
}
