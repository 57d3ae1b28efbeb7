import type { PrismaClient, Product } from './generated/client.ts';

const MOST_RESULTS = 200;

const singular = (word: string): string => word.replace(/(?<=...)s$/i, '');

/** The products whose names have all of the words in `text`. With no words, that is every product. */
export function searchProducts(
  prisma: PrismaClient,
  text: string,
  limit = MOST_RESULTS,
): Promise<Product[]> {
  const words = text.match(/\p{L}+|\d+/gu) ?? [];
  return prisma.product.findMany({
    where: {
      AND: words.map((word) => ({ name: { contains: singular(word), mode: 'insensitive' } })),
    },
    orderBy: { name: 'asc' },
    take: limit,
  });
}
