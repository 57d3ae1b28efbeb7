import { defineHandlers } from 'onceward';
import type { Args } from '../../registry/args.ts';
import { bookPickup } from './book-pickup.ts';
import { payOrder } from './pay-order.ts';
import { placeOrder } from './place-order.ts';
import { products, searchCatalogue } from './products.ts';

export default defineHandlers<Args>({
  choices: { products },
  handlers: { searchCatalogue, placeOrder, bookPickup, payOrder },
});
