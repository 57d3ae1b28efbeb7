import { prismaInTurn } from 'onceward/prisma';
import { PrismaClient } from '../generated/client.ts';

/** `prisma(db)` is our own client, on the transaction that commits the command and its reply. */
export const prisma = prismaInTurn((adapter) => new PrismaClient({ adapter }));
