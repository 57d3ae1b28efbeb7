import { expect, test } from '@jest/globals';
import express from 'express';
import { callBack, ROUTE, SIGNED, startCalledBack } from '../support/callbacks.ts';
import { startHost } from '../support/host.ts';
import { runCli } from '../support/process.ts';

const PATH = 'a-secret-path-0123456789abcdef';

test("in a host's app it takes only its own providers' paths, and names a body parser ahead of it", async () => {
  const world = await startCalledBack({ start: false });
  world.use(
    await startHost(world, (app, { middleware }) =>
      app
        .use('/parsed', express.text({ type: '*/*' }), middleware)
        .use('/raw', express.raw({ type: '*/*' }), middleware)
        .use(middleware)
        .post('/webhooks/providers/banking', (_, response) => void response.send('theirs')),
    ),
  );
  const at = (route: string) => callBack(world, {}, { route });

  expect([(await at(ROUTE)).status, (await at(`/raw${ROUTE}`)).status]).toEqual([200, 200]);
  expect((await at(`/parsed${ROUTE}`)).json.code).toBe('body_already_read');
  expect((await at('/webhooks/tenants/acme/providers/bank')).json.code).toBe('not_found');
  expect((await at('/webhooks/providers/banking')).text).toBe('theirs');

  const env = {
    ...world.env,
    ...SIGNED,
    PROVIDER_BANK_CALLBACK_PATH: PATH,
    PROVIDER_STRIPE_CALLBACK_SCHEME: 'mine',
  };
  const { output } = await runCli(['doctor'], env, world.folder);
  expect(output).toMatch(/ok +callbacks of bank: .*providers\/bank\/<PROVIDER_BANK_CALLBACK_PATH>/);
  expect(output).toMatch(
    /failed +callbacks of stripe: PROVIDER_STRIPE_CALLBACK_SCHEME: there is no/,
  );
  expect(output).not.toContain(PATH);
});
