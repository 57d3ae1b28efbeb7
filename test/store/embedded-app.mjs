// An app that starts the embedded server, prints its URL, and ends in the way it is told to.
import pg from 'pg';
import { startEmbedded } from '../../dist/store/embedded/server.js';

const [dataDir, ending] = process.argv.slice(2);
const server = await startEmbedded(dataDir);

if (ending === 'on-sigint') {
  process.once('SIGINT', async () => {
    const client = new pg.Client(server.url);
    await client.connect();
    await client.query('select pg_sleep(0.2)');
    await client.end();
    await server.stop();
    process.exit(0);
  });
}
console.log(server.url);
if (ending !== 'at-once') process.stdin.resume();
