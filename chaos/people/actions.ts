// What a simulated user can ask for. To add an action, extend `Action`, `BUILDERS` and `WEIGHTS`.
// The type checker then requires check/books.ts to count its effects.
import type { Random } from '../random.ts';

export const COMMANDS_PER_USER = 20;
const PRODUCTS = ['espresso', 'latte', 'croissant'];

type PayoutKind = 'pay' | 'transfer' | 'wire' | 'collect' | 'charge';

/** Its arguments are chosen so that its effect and its replies can be told from those of the others. */
export type Action = {
  /** The exact phrase. */
  readonly text: string;
  /** The same in words that only the classifier understands. */
  readonly ownWords?: string | undefined;
  readonly replyPattern: RegExp;
} & (
  | { readonly kind: 'read' }
  | { readonly kind: 'order'; readonly product: string; readonly quantity: number }
  | { readonly kind: 'cancel'; readonly orderId: string }
  | { readonly kind: 'price'; readonly product: string }
  | { readonly kind: 'announce'; readonly parcel: string; readonly customer: string }
  | { readonly kind: PayoutKind; readonly supplier: string; readonly cents: number }
);

interface Turn {
  readonly user: number;
  readonly turn: number;
  readonly random: Random;
  /** The phone of the customer whom this user notifies. */
  readonly customer: string;
  /** The user's orders that they have not yet asked to cancel. Cancelling takes the last one. */
  readonly openOrders: string[];
}

type Builder = (turn: Turn & { readonly product: string }) => Action;

const dollars = (cents: number): string => `$${(cents / 100).toFixed(2)}`;

/** In a user's own words, a name with a digit may be a second amount, and Onceward would ask. */
const letters = (number: number): string =>
  number
    .toString(20)
    .replace(/\d/g, (digit) => 'klmnpqrstv'.charAt(Number(digit)))
    .toUpperCase();

const payout =
  (kind: PayoutKind, preposition = 'to', leadIns: readonly string[] = []): Builder =>
  ({ user, turn, random }) => {
    const supplier = `ZQ${letters(user * COMMANDS_PER_USER + turn)}`;
    const cents = random.between(100, 300);
    const what = `${dollars(cents)} ${preposition} ${supplier}`;
    return {
      kind,
      supplier,
      cents,
      text: `${kind} ${what}`,
      ownWords: leadIns.length > 0 ? `${random.oneOf(leadIns)} ${what}` : undefined,
      replyPattern: new RegExp(`${supplier}\\b`),
    };
  };

const BUILDERS: Record<Action['kind'], Builder> = {
  read: () => ({ kind: 'read', text: 'products', replyPattern: /espresso: / }),
  order({ turn, product, random }) {
    const quantity = turn + 1;
    return {
      kind: 'order',
      product,
      quantity,
      text: `order ${quantity} ${product}`,
      ownWords: `${random.oneOf(["I'd like", 'can I get', "I'll have"])} ${quantity} ${product}s`,
      replyPattern: new RegExp(` ${quantity} (× )?${product}`),
    };
  },
  cancel(turn) {
    const orderId = turn.openOrders.pop();
    if (orderId === undefined) return BUILDERS.order(turn);
    return {
      kind: 'cancel',
      orderId,
      text: `cancel ${orderId}`,
      replyPattern: new RegExp(`cancel.*${orderId}\\b|${orderId}\\b.*cancel`, 'i'),
    };
  },
  price({ turn, random, product }) {
    const price = dollars(100 + random.between(0, 400) * COMMANDS_PER_USER + turn);
    return {
      kind: 'price',
      product,
      text: `price ${product} ${price}`,
      replyPattern: new RegExp(`price.* ${product} .*\\${price}`),
    };
  },
  announce({ user, turn, random, customer }) {
    // The handler refuses a parcel that ends in D.
    const parcel = `P${user}X${turn}${random.happens(0.2) ? 'D' : ''}`;
    return {
      kind: 'announce',
      parcel,
      customer,
      text: `announce ${parcel} to ${customer}`,
      replyPattern: new RegExp(`${parcel}\\b`),
    };
  },
  pay: payout('pay'),
  transfer: payout('transfer', 'to', ['make a transfer of', 'I would like to make a transfer of']),
  wire: payout('wire'),
  collect: payout('collect', 'for', ['start a collection of']),
  charge: payout('charge', 'for'),
};

/** How often each kind is chosen, relative to the others. */
const WEIGHTS: Record<Action['kind'], number> = {
  read: 5,
  order: 10,
  cancel: 4,
  price: 1,
  announce: 5,
  pay: 7,
  transfer: 6,
  wire: 4,
  collect: 4,
  charge: 4,
};

const weighted = (weights: typeof WEIGHTS): readonly Action['kind'][] =>
  Object.entries(weights).flatMap(([kind, weight]) =>
    Array<Action['kind']>(weight).fill(kind as Action['kind']),
  );

const ALL_KINDS = weighted(WEIGHTS);
const EVERYDAY_KINDS = weighted({ ...WEIGHTS, read: 10, price: 0, collect: 0, charge: 0 });

/**
 * What a user chooses from. A new price makes every open order of its product ask again, and a pending
 * payment is looked up a dozen times. If everyone sent those, a long run would do little else.
 */
export const kindsOf = (user: number): readonly Action['kind'][] =>
  user < 20 || user % 5 === 0 ? ALL_KINDS : EVERYDAY_KINDS;

export const PAYOUT_KINDS: readonly PayoutKind[] = ['pay', 'transfer', 'wire', 'collect', 'charge'];

export const buildAction = (kind: Action['kind'], turn: Turn): Action =>
  BUILDERS[kind]({ ...turn, product: turn.random.oneOf(PRODUCTS) });

/** After someone else has set a price, the same text is a new command. A read has no effect to repeat. */
export const mayBeResent = ({ kind }: Action): boolean => kind !== 'price' && kind !== 'read';

/** The others are `confirm: strict`, so a `yes` is not enough. */
export const takesYes = ({ kind }: Action): boolean =>
  kind === 'order' || kind === 'price' || kind === 'announce' || kind === 'transfer';
