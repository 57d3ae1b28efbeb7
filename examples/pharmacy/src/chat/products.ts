import { choiceSource, done, handler, type Candidate } from 'onceward';
import type { Args } from '../../registry/args.ts';
import { searchProducts } from '../catalogue.ts';
import type { Product } from '../generated/client.ts';
import { dollars } from './money.ts';
import { prisma } from './prisma.ts';

const candidateOf = ({ id, name, pack }: Product): Candidate => ({
  id,
  label: name,
  description: pack,
});

/** Turns a customer's words for a product into its id. If several fit, Onceward asks which. */
export const products = choiceSource({
  async search({ db, words, limit }) {
    return (await searchProducts(prisma(db), words, limit)).map(candidateOf);
  },
  async find({ db, id }) {
    const product = await prisma(db).product.findUnique({ where: { id } });
    return product && candidateOf(product);
  },
});

/** Returns all that it finds. The registry's `page_size` does the paging. */
export const searchCatalogue = handler<Args['searchCatalogue']>({
  async run({ db, args }) {
    const found = await searchProducts(prisma(db), args.words ?? '');
    return done({
      products: found.map((product) => ({ ...product, price: dollars(product.cents) })),
    });
  },
});
