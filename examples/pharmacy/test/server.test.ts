import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import type { Readable } from 'node:stream';
import type { Product } from '../src/generated/client.ts';
import { openPharmacy } from './pharmacy.ts';

const { app } = await openPharmacy();

async function addressIn(output: Readable): Promise<string> {
  for await (const line of createInterface(output))
    if (line.startsWith('Listening on ')) return line.replace('Listening on ', '');
  throw new Error('The server did not start');
}

test('the real server shows what the chat has sold, serves Onceward, and stops cleanly', async (t) => {
  const customer = await app.person();
  await customer.sayAndConfirm('order 2 aspirin');
  // With the testbed's settings, it is a second replica on the same database and stand-ins.
  const server = spawn(process.execPath, ['--import', 'tsx', 'src/server.ts'], {
    env: app.settings,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  t.after(() => server.kill('SIGKILL'));
  const url = await addressIn(server.stdout);

  const [aspirin] = (await (await fetch(`${url}/products?q=aspirin`)).json()) as Product[];
  assert.equal(aspirin?.stock, 38);

  const search = await fetch(`${url}/onceward/v1/commands`, {
    method: 'POST',
    headers: { authorization: `Bearer ${app.adminToken}`, 'idempotency-key': 'search-1' },
    body: JSON.stringify({
      command: 'product.search',
      actor_id: customer.number,
      args: { words: 'aspirin' },
    }),
  });
  assert.match(await search.text(), /38 left/);

  server.kill('SIGTERM');
  assert.deepEqual(await once(server, 'exit'), [0, null]);
});
