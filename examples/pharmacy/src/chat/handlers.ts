import { defineHandlers } from 'onceward';
import type { Args } from '../../registry/args.ts';
import { askPharmacist } from './ask-pharmacist.ts';
import { bookPickup } from './book-pickup.ts';
import { deliverOrder } from './deliver-order.ts';
import { markReady } from './mark-ready.ts';
import { payOrder } from './pay-order.ts';
import { placeOrder } from './place-order.ts';
import { products, searchCatalogue } from './products.ts';

export default defineHandlers<Args>({
  choices: { products },
  handlers: {
    searchCatalogue,
    placeOrder,
    bookPickup,
    deliverOrder,
    payOrder,
    markReady,
    askPharmacist,
  },
});
