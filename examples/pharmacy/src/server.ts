import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createOnceward } from 'onceward';
import { createApp } from './app.ts';
import handlers from './chat/handlers.ts';
import { connect } from './database.ts';

const prisma = connect(process.env.DATABASE_URL);
const onceward = await createOnceward({ handlers });

const { HOST = '127.0.0.1', PORT = '3000' } = process.env;
const server = createApp(onceward, prisma).listen(Number(PORT), HOST);
await once(server, 'listening');
console.log(`Listening on http://${HOST}:${(server.address() as AddressInfo).port}`);

await Promise.race([once(process, 'SIGTERM'), once(process, 'SIGINT')]);
await once(server.close(), 'close');
await onceward.stop();
await prisma.$disconnect();
