import { after } from 'node:test';
import { startTestbed, type Testbed } from 'onceward/testing';
import { createSampleDatabase } from '../sample/database.ts';
import { createApp } from '../src/app.ts';
import handlers from '../src/chat/handlers.ts';
import { connect } from '../src/database.ts';
import type { PrismaClient } from '../src/generated/client.ts';

/** The Express app on a database of its own, on a Monday morning in New York. */
export async function openPharmacy(): Promise<{ app: Testbed; prisma: PrismaClient }> {
  let prisma!: PrismaClient;
  const app = await startTestbed({
    handlers,
    prepareDatabase: createSampleDatabase,
    host: {
      app: (onceward, databaseUrl) => createApp(onceward, (prisma = connect(databaseUrl))),
      mountPath: '/onceward',
    },
    timeZone: 'America/New_York',
    startAt: '2027-03-01T10:00:00-05:00',
  });
  after(async () => {
    await prisma.$disconnect();
    await app.stop();
  });
  return { app, prisma };
}
