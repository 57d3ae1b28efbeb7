// Tables and products for `npm run dev` and the tests. In production, run `prisma migrate deploy`.
import { readFileSync } from 'node:fs';
import { connect } from '../src/database.ts';

/** Each migration, and a table that it makes. */
const MIGRATIONS = { '0_init': 'Product', '1_prescription_and_delivery': 'Delivery' };

const PRODUCTS = [
  { id: 'aspirin', name: 'Aspirin', pack: '20 tablets', cents: 400, stock: 40 },
  {
    id: 'codeine',
    name: 'Codeine linctus',
    pack: '200 ml',
    cents: 1150,
    stock: 6,
    restricted: true,
  },
  { id: 'cough-syrup', name: 'Cough syrup', pack: '150 ml', cents: 650, stock: 12 },
  { id: 'ibuprofen-200', name: 'Ibuprofen 200 mg', pack: '24 tablets', cents: 350, stock: 30 },
  { id: 'ibuprofen-400', name: 'Ibuprofen 400 mg', pack: '24 tablets', cents: 520, stock: 18 },
  { id: 'plasters', name: 'Plasters', pack: 'box of 40', cents: 275, stock: 25 },
  { id: 'thermometer', name: 'Thermometer', pack: 'digital', cents: 1299, stock: 3 },
  { id: 'vitamin-c', name: 'Vitamin C', pack: '60 tablets', cents: 799, stock: 15 },
];

/** Adds what the database lacks, and leaves the rest as it is. */
export async function createSampleDatabase(url: string | undefined): Promise<void> {
  const prisma = connect(url);
  try {
    await prisma.$transaction(async (tx) => {
      for (const [name, table] of Object.entries(MIGRATIONS)) {
        const found = await tx.$executeRaw`SELECT FROM pg_tables WHERE tablename = ${table}`;
        const file = new URL(`../prisma/migrations/${name}/migration.sql`, import.meta.url);
        if (found === 0) await tx.$executeRawUnsafe(readFileSync(file, 'utf8'));
      }
      await tx.product.createMany({ data: PRODUCTS, skipDuplicates: true });
    });
  } finally {
    await prisma.$disconnect();
  }
}
