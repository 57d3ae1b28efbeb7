import { PrismaPg } from '@prisma/adapter-pg';
import { guardPool } from 'onceward';
import pg from 'pg';
import { PrismaClient } from './generated/client.ts';

/** The app's ordinary client. It throws in a handler, which must use the one in `chat/prisma.ts`. */
export function connect(connectionString: string | undefined): PrismaClient {
  if (!connectionString) throw new Error('Set DATABASE_URL');
  const pool = guardPool(new pg.Pool({ connectionString }));
  return new PrismaClient({ adapter: new PrismaPg(pool, { disposeExternalPool: true }) });
}
