import { expect, test } from '@jest/globals';
import express from 'express';
import { startHost } from '../support/host.ts';
import { startWorld } from '../support/world.ts';

test("mounted under a path, it writes to the host's tables once, and leaves the host's routes alone", async () => {
  const world = await startWorld({ start: false });
  await world.sql('CREATE TABLE entries (id serial PRIMARY KEY, command_id text, args jsonb)');
  const url = await startHost(world, (app, { middleware }) =>
    app
      .use('/chat', middleware)
      .use(express.json())
      .post('/chat/echo', (request, response) => response.json(request.body)),
  );
  world.use(`${url}/chat`);
  const clerk = world.person();

  for (const text of ['book rent', 'book RENT', 'book refuse']) await clerk.send(text);
  await clerk.next(/Not done/);

  expect(await world.sql('SELECT args FROM entries')).toEqual([{ args: { item: 'RENT' } }]);
  expect((await world.cli('evidence', 'list')).output).toContain('duplicate_replayed');
  const echo = await world.api('/echo', {
    body: { a: 1 },
    headers: { 'content-type': 'application/json' },
  });
  expect([echo.json, echo.headers.get('x-request-id')]).toEqual([{ a: 1 }, null]);
});

test('mounted at the root, it takes only its own paths', async () => {
  const world = await startWorld({ start: false });
  world.use(
    await startHost(world, (app, { middleware }) =>
      app.use(middleware).use((_, response) => response.send('host')),
    ),
  );

  for (const path of [
    '/',
    '/v1/invoices',
    '/v1/commandsx',
    '/webhooks/stripe',
    '/consoles',
    '/schemas/own.json',
  ])
    expect([path, (await world.api(path)).text]).toEqual([path, 'host']);
  expect((await world.api('/v1/commands?limit=1')).json.items).toEqual([]);
  expect((await world.api('/readyz')).json).toEqual({ status: 'ready' });
});

test('a body parser ahead of it is named as the cause, and Meta is not told that the message is safe', async () => {
  const world = await startWorld({ start: false });
  world.use(
    await startHost(world, (app, { middleware }) => app.use(express.json()).use(middleware)),
  );
  const headers = { 'content-type': 'application/json', 'idempotency-key': 'k' };

  for (const path of ['/webhooks/whatsapp', '/v1/tokens'])
    expect(await world.api(path, { body: { name: 'till' }, headers })).toMatchObject({
      status: 500,
      json: { code: 'body_already_read', detail: expect.stringContaining('express.json()') },
    });
});
