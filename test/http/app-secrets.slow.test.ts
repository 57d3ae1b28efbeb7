import { expect, test } from '@jest/globals';
import { SECOND } from '../../src/values/time.ts';
import { addTenant } from '../support/http.ts';
import { runCli } from '../support/process.ts';
import { startWorld } from '../support/world.ts';
import { ACME, post, message, change } from './app-secrets.support.ts';

test("the operator changes a tenant's secret with no gap, and can return it to the service's app", async () => {
  const world = await startWorld();
  await addTenant(world);
  async function update(env: Record<string, string>, ...args: string[]) {
    const settings = { ...world.env, ONCEWARD_URL: world.url(), ...env };
    expect(
      await runCli(['tenants', 'update', 'acme', ...args], settings, world.folder),
    ).toMatchObject({ code: 0 });
    await world.pass(2 * SECOND);
    const secrets = ['one', 'two', world.env.WHATSAPP_APP_SECRET];
    const statuses = await Promise.all(secrets.map((each) => post(world, message(ACME), each)));
    return [(await world.api('/v1/tenants/acme')).json.whatsapp.own_app_secrets, ...statuses];
  }

  expect((await change(world, { previous_app_secret: 'one' })).status).toBe(400);
  expect(await update({ TENANT_APP_SECRET: 'two', TENANT_PREVIOUS_APP_SECRET: 'one' })).toEqual([
    2, 200, 200, 401,
  ]);
  expect(await update({}, '--unset', 'previous_app_secret')).toEqual([1, 401, 200, 401]);
  expect(await update({}, '--unset', 'app_secret')).toEqual([0, 401, 401, 200]);
});
