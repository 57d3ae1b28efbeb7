import { expect, test } from '@jest/globals';
import { runCli, type Env } from '../support/process.ts';
import { startWorld, type World } from '../support/world.ts';

async function doctor(world: World, changes: Env = {}) {
  const { code, output } = await runCli(
    ['doctor', '--json'],
    { ...world.env, ...changes },
    world.folder,
  );
  const findings = JSON.parse(output).items.map(({ check, status, detail, fix = '' }) => [
    check,
    `${status}: ${detail} ${fix}`,
  ]);
  return { code, ...Object.fromEntries(findings) };
}

test('it passes a good setup, and changes nothing anywhere', async () => {
  const world = await startWorld({ start: false });
  const { code, output } = await world.cli('doctor');

  expect([code, output]).toEqual([
    0,
    expect.stringMatching(/ok +meta: .*555-0199[^]*ready to serve/),
  ]);
  expect(await world.sql(`SELECT FROM pg_namespace WHERE nspname = 'onceward'`)).toEqual([]);
  const methods = [world.meta, world.bank, world.stripe].map(({ requests }) =>
    requests.map(({ method }) => method),
  );
  expect(methods).toEqual([['GET'], ['GET'], ['GET']]);
});

test('it names every fault at once, each with the setting that mends it', async () => {
  const world = await startWorld();
  await world.bank.down();

  expect(
    await doctor(world, {
      ONCEWARD_CONFIRM_TTL: 'soon',
      ONCEWARD_SECRET: 'another-secret-0123456789-0123456789',
      ONCEWARD_HANDLERS: '',
      WHATSAPP_ACCESS_TOKEN: 'stale',
      STRIPE_SECRET_KEY: 'sk_test_other',
    }),
  ).toEqual({
    code: 1,
    settings: expect.stringMatching(/^failed: [^]*ONCEWARD_CONFIRM_TTL: write a duration/),
    database: expect.stringMatching(/^failed: ONCEWARD_SECRET is not the one/),
    registry: expect.stringMatching(/^failed: [^]*base\.yaml:\d+.*book/),
    meta: expect.stringMatching(/^failed: Meta refuses the token.*WHATSAPP_ACCESS_TOKEN/),
    'provider bank': expect.stringMatching(/^failed: There is no answer.*PROVIDER_BANK_URL/),
    'provider stripe': expect.stringMatching(/^failed: Stripe answered 401.*STRIPE_SECRET_KEY/),
  });
});

test("it holds each template against all pages of Meta's list", async () => {
  const declared = (name: string, languages: string, parameters = '[]') =>
    `  ${name}: { text: Hello, template: { name: ${name}, languages: [${languages}], parameters: ${parameters} } }`;
  const lines = [declared('ready', 'en_US, es', "['{a}']"), declared('sale', 'en', "{ a: '{a}' }")];
  const world = await startWorld({
    start: false,
    files: { 'news.yaml': ['notifications:', ...lines].join('\n') },
  });
  const { templates } = world.meta;
  for (let n = 0; n < 30; n++) templates.put({ name: `other_${n}`, language: 'en', body: 'Hi.' });
  templates.put({ name: 'ready', language: 'en_US', body: 'Order {{1}} is ready.' });
  templates.put({
    name: 'sale',
    language: 'en',
    body: 'Save {{1}} now.',
    category: 'MARKETING',
    status: 'PAUSED',
  });

  const found = await doctor(world, { WHATSAPP_NOTICE_TEMPLATE: 'waiting' });
  expect([found.code, ...found.templates.split('\n')]).toEqual([
    0,
    'warning: waiting in en: Meta has no such template.',
    'ready in es: Meta has it only in en_US.',
    expect.stringContaining('sale in en: it is PAUSED'),
    'sale in en: Meta counts it as marketing, not utility.',
    expect.stringContaining('sale in en: it takes {{1}}, and would be sent {{a}}.'),
  ]);

  templates.put({ name: 'ready', language: 'es', body: 'El pedido {{1}} está listo.' });
  templates.put({ name: 'sale', language: 'en', body: 'Save {{a}} now.' });
  expect((await doctor(world)).templates).toMatch(/^ok: .* 3 templates/);
  expect((await doctor(world, { WHATSAPP_BUSINESS_ACCOUNT_ID: '7' })).templates).toMatch(
    /^warning: .*cannot be read/,
  );
});

test('it tells a wrong number from a wrong token, and a missing database from an embedded one', async () => {
  const world = await startWorld({ start: false });

  expect(
    await doctor(world, {
      WHATSAPP_PHONE_NUMBER_ID: '7',
      DATABASE_URL: `${world.database.url}_not`,
    }),
  ).toMatchObject({
    meta: expect.stringMatching(/^failed: .*WHATSAPP_PHONE_NUMBER_ID/),
    database: expect.stringMatching(/^failed: .*does not exist.*DATABASE_URL/),
  });
  expect(await doctor(world, { DATABASE_URL: '', WHATSAPP_ACCESS_TOKEN: '' })).toMatchObject({
    meta: expect.stringMatching(/^skipped/),
    database: expect.stringMatching(/^warning: An embedded.*PostgreSQL \d+/),
  });
});

test.each([
  ['PROVIDER_BANK_URL', 'bank.example'],
  ['PROVIDER_BANK_CALLBACK_PATH', 'short'],
])('an invalid %s is reported once, and not as a missing address', async (name, value) => {
  const world = await startWorld({ start: false });

  expect(await doctor(world, { [name]: value })).toMatchObject({
    code: 1,
    settings: expect.stringContaining(`${name}: `),
    registry: expect.stringMatching(/^ok: .*valid settings for bank\./),
  });
});

test('it warns of dates that are read in UTC unasked, and of Stripe without webhooks', async () => {
  const dated = `commands: [{ id: day.show, summary: Show, phrases: ['day {on}'], args: { on: { type: date } }, idempotency: { class: I0 }, reply: Fine }]`;
  const world = await startWorld({ start: false, files: { 'dated.yaml': dated } });

  expect(await doctor(world, { STRIPE_WEBHOOK_SECRET: '' })).toMatchObject({
    code: 0,
    'time zone': expect.stringMatching(/^warning: .*ONCEWARD_TIME_ZONE/),
    'provider stripe': expect.stringMatching(/^warning: .*STRIPE_WEBHOOK_SECRET/),
  });
  expect(await doctor(world, { ONCEWARD_TIME_ZONE: 'Etc/UTC' })).toMatchObject({
    'time zone': expect.stringMatching(/^ok/),
  });
});
