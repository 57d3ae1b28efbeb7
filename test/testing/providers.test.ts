import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { done, effectHandler } from '../../src/index.ts';
import type { StandIn } from '../../src/testing/index.ts';
import { openTestbed } from '../support/testbed.ts';
import { afterTest } from '../support/world.ts';

/** By provider: its settings, and what a test must add to its callbacks. */
const PROVIDERS = {
  bank: [{ TOKEN: 'own', CALLBACK_SECRET: 's', CALLBACK_HEADER: 'X-Sign' }],
  stripe: [{}],
  long_hash: [
    {
      CALLBACK_SECRET: 's',
      CALLBACK_HEADER: 'X-Sign',
      CALLBACK_ALGORITHM: 'sha512',
      CALLBACK_ENCODING: 'base64',
    },
  ],
  plain: [{ CALLBACK_SCHEME: 'token', CALLBACK_SECRET: 's', CALLBACK_HEADER: 'X-Token' }],
  hidden: [{ CALLBACK_PATH: 'a'.repeat(24) }],
  custom: [{ CALLBACK_SCHEME: 'own' }, { headers: { 'x-own': 'yes' }, query: { v: '2' } }],
} as const;

/** Calls its provider itself, with a form, and reads the status from a header. */
async function ask(method: string, { provider, effectId }) {
  const body = new URLSearchParams({ effectId });
  const headers = { authorization: provider.token ?? '' };
  const response = await fetch(provider.url, { method, headers, body });
  return { kind: response.headers.get('x-kind') as 'pending', result: await response.json() };
}

function registryOf(commands: object[]) {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-testbed-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  const file = { default_role: 'clerk', roles: { clerk: [] }, commands };
  writeFileSync(join(folder, 'all.json'), JSON.stringify(file));
  return folder;
}

test('any provider can be stood in for, and can call back under its own scheme', async () => {
  const paid = new Set<string>();
  const standIn: StandIn = async ({ form }) => {
    await setImmediate();
    return {
      status: 200,
      headers: { 'x-kind': paid.has(form!.effectId) ? 'succeeded' : 'pending' },
    };
  };
  const names = Object.keys(PROVIDERS);
  const pay = effectHandler({
    prepare: () => done({}),
    call: (attempt) => ask('POST', attempt),
    lookup: (inquiry) => ask('PUT', inquiry),
  });
  const app = await openTestbed({
    registry: registryOf(
      names.map((provider, n) => ({
        ...{ id: `pay.${provider}`, summary: 'Pay', phrases: [`pay${n}`], reply: 'Paid.' },
        ...{
          handler: 'pay',
          effect: { provider },
          idempotency: { class: 'I3', window: '24h', shield: ['S3', 'S4'] },
        },
      })),
    ),
    handlers: {
      handlers: { pay },
      callbackSchemes: {
        own: ({ headers, query }) =>
          headers['x-own'] === 'yes' && query.has('v') && { bodyIsSigned: false },
      },
    },
    providers: Object.fromEntries(names.map((name) => [name, standIn])),
    settings: Object.fromEntries(
      Object.entries(PROVIDERS).flatMap(([name, [settings]]) =>
        Object.entries(settings).map(([key, value]) => [
          `PROVIDER_${name.toUpperCase()}_${key}`,
          value,
        ]),
      ),
    ),
  });
  const clerk = await app.person();

  for (const [n, [name, [, options]]] of Object.entries(PROVIDERS).entries()) {
    await clerk.sayAndConfirm(`pay${n}`);
    const { effectId } = app.provider(name).requests[0].form!;
    paid.add(effectId);
    await app
      .provider(name)
      .callback(n % 2 ? { effectId } : new URLSearchParams({ effectId }), options);
    expect([name, clerk.unread().at(-1)?.text]).toEqual([name, expect.stringContaining('Paid.')]);
  }
  expect(app.provider('bank').requests[0].headers.authorization).toBe('own');
  await expect(app.provider('bank').callback({}, { headers: { 'x-sign': '00' } })).rejects.toThrow(
    '401',
  );
});

test("a provider's OAuth endpoint is a path on its stand-in, whose answer is not the one to be lost", async () => {
  const http = { provider: 'erp', method: 'POST', path: '/pay', body: { id: '{effect_id}' } };
  const app = await openTestbed({
    registry: registryOf([
      {
        ...{ id: 'pay.erp', summary: 'Pay', phrases: ['pay'], reply: 'Paid.', http },
        ...{
          idempotency: { class: 'I3', window: '24h', shield: ['S3'] },
        },
      },
    ]),
    providers: { erp: () => ({ status: 200, body: { access_token: 'bought', expires_in: 600 } }) },
    settings: { PROVIDER_ERP_BASIC: 'id:secret', PROVIDER_ERP_TOKEN_ENDPOINT: '/token' },
  });
  app.provider('erp').loseNextAnswer();

  expect((await (await app.person()).sayAndConfirm('pay')).text).toContain('Not known yet');
  const [token, payment] = app.provider('erp').requests;
  expect([token.form, payment.headers.authorization]).toEqual([
    { grant_type: 'client_credentials' },
    'Bearer bought',
  ]);
});
