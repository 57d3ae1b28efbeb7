import { expect, test } from '@jest/globals';
import { loadTenant } from '../../../../src/access/tenants.ts';
import { addTenant } from '../../../support/http.ts';
import { runCli } from '../../../support/process.ts';
import { startWorld } from '../../../support/world.ts';

test('`tenants create` takes its credentials from the environment, and prints a token that works', async () => {
  const world = await startWorld();
  const env = { ...world.env, ONCEWARD_URL: world.url(), TENANT_ACCESS_TOKEN: 'secret' };
  const made = await runCli(
    ['tenants', 'create', 'acme', '--phone-number-id', '7', '--provider', `bank=${world.bank.url}`],
    env,
    world.folder,
  );
  const ONCEWARD_TOKEN = /ow_\w+/.exec(made.output)![0];

  expect(
    (await runCli(['registry', 'push'], { ...env, ONCEWARD_TOKEN }, world.folder)).output,
  ).toBe('Published revision 1.\n');
  expect((await world.cli('tenants', 'list')).output).toMatch(/acme +7 +UTC +1 +bank/);
});

test("`tenants update` sets, keeps and removes each of a provider's settings", async () => {
  const world = await startWorld();
  const { url } = (await addTenant(world)).bank;
  const { connections, db } = world.service.workers.engine;
  const stored = async () => connections.provider(await loadTenant(db, 'acme'), 'bank');
  const put = async (bank: object) => {
    await world.write('/v1/tenants/acme', { providers: { bank: { url, ...bank } } }, {}, 'PUT');
    return stored();
  };
  const env = {
    ...world.env,
    ONCEWARD_URL: world.url(),
    TENANT_PROVIDER_BANK_BASIC: 'id:secret',
    TENANT_PROVIDER_BANK_OPTION_SHORT_CODE: '174379',
  };
  const args = ['tenants', 'update', 'acme', '--provider', `bank=${url}`, '--unset', 'bank.token'];
  await runCli(args, env, world.folder);
  const options = { short_code: '174379', passkey: 'p' };

  expect(await put({ options: { passkey: 'p' } })).toEqual({ url, basic: 'id:secret', options });
  expect(await put({ token: 'new' })).toEqual({ url, token: 'new', options });
  await put({ basic: 'id:secret', token_endpoint: 'https://login.example/token' });
  expect(await put({ token_endpoint: null })).toEqual({ url });
});

test('`tenants update` does not pass over a credential in silence', async () => {
  const world = await startWorld();
  const env = { ...world.env, ONCEWARD_URL: world.url(), TENANT_PROVIDER_BANK_TOKEN: 'new' };
  await addTenant(world);

  expect(await runCli(['tenants', 'update', 'acme'], env, world.folder)).toEqual({
    code: 1,
    output: expect.stringContaining('--provider bank='),
  });
});
