import { expect, test } from '@jest/globals';
import { Secret, TOTP, URI } from 'otpauth';
import { MINUTE, SECOND } from '../../../src/values/time.ts';
import { moved, recordTypes, stateOf } from '../../support/payouts.ts';
import { startWorld, type World } from '../../support/world.ts';

const REGISTRY = `
commands:
  - id: guarded.send
    summary: Send money
    phrases: ['remit {amount}']
    args: { amount: { type: money, currency: USD } }
    scopes: [payouts:send]
    step_up: { method: totp, when: { arg: amount, over: '100' } }
    idempotency: { class: I3, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body: { reference: '{effect_id}', to: ACME, cents: '{amount.minor}' }
    reply: 'Bank reference {result.id}.'
`;

async function start() {
  const world = await startWorld({ files: { 'guarded.yaml': REGISTRY } });
  const clerk = world.person();
  await clerk.say('help');
  return { world, clerk };
}

function appOf(world: World, totp: Pick<TOTP, 'generate'>) {
  const code = (shift = 0) => totp.generate({ timestamp: world.now().getTime() + shift });
  const near = () => [-60, -30, 0, 30, 60].map((seconds) => code(seconds * SECOND));
  const wrong = () => [...'123456'].map((d) => d.repeat(6)).find((c) => !near().includes(c))!;
  return { code, wrong };
}

async function enrol(world: World, phone: string) {
  const headers = { 'idempotency-key': crypto.randomUUID() };
  const { json } = await world.api(`/v1/actors/${phone}/totp`, { body: {}, headers });
  return appOf(world, URI.parse(json.uri) as TOTP);
}

test('an app enrolled from the CLI unlocks a payment, and no table holds its secret', async () => {
  const { world, clerk } = await start();

  const [{ code, output }, nobody] = await Promise.all([
    world.cli('actors', 'totp', clerk.number),
    world.cli('actors', 'totp', '+12025550199'),
  ]);
  expect(code).toBe(0);
  expect(output).toMatch(/(^[█▀▄ ]{30,}\n){15}/m);
  expect(nobody).toEqual({ code: 1, output: expect.stringMatching(/^Nobody has that id/) });
  const secret = Secret.fromBase32(/the key ([A-Z2-7]{32})/.exec(output)![1]);

  const asked = await clerk.sayAndConfirm('remit 500');
  expect(asked.text).toMatch(/6-digit code/);
  expect(moved(world)).toEqual([]);
  const paid = await clerk.say(appOf(world, new TOTP({ secret })).code());
  expect(paid.text).toMatch(/BANK-1/);
  expect(moved(world)).toEqual(['/payouts 50000']);

  const [{ dump }] = await world.sql(`SELECT schema_to_xml('onceward', true, false, '') AS dump`);
  expect(dump).toContain('<sealed_secret>');
  const everything = (dump + JSON.stringify(world.logged)).toUpperCase();
  expect(everything).not.toContain(secret.base32);
  expect(everything).not.toContain(secret.hex.toUpperCase());
});

test('a code works once, and a replay asks for none', async () => {
  const { world, clerk } = await start();
  const app = await enrol(world, clerk.number);
  await clerk.sayAndConfirm('remit 500');
  const code = app.code();
  const paid = await clerk.say(code);

  const replay = await clerk.say('remit $500.00');
  expect(replay).toMatchObject({ commandId: paid.commandId, buttons: [] });
  expect(replay.text).toMatch(/already done/);

  await clerk.sayAndConfirm('remit 600');
  expect((await clerk.say(code)).text).toMatch(/used already/);
  expect(moved(world)).toEqual(['/payouts 50000']);

  await world.pass(30 * SECOND);
  await clerk.say(app.code());
  expect(moved(world)).toEqual(['/payouts 50000', '/payouts 60000']);
});

test('a new command brings no new guesses, and the fifth wrong one locks for 15 minutes', async () => {
  const { world, clerk } = await start();
  const app = await enrol(world, clerk.number);
  for (const amount of [500, 600]) {
    await clerk.sayAndConfirm(`remit ${amount}`);
    expect((await clerk.say(app.wrong())).text).toMatch(/not right/);
    expect((await clerk.say(app.code(-5 * MINUTE))).text).toMatch(/not right/);
    await clerk.say('no');
  }
  await clerk.sayAndConfirm('remit 700');
  const locked = await clerk.say(app.wrong());
  expect(await world.command(locked.commandId)).toMatchObject({ reason: 'totp_locked' });

  await world.pass(14 * MINUTE);
  await clerk.sayAndConfirm('remit 700');
  expect((await clerk.say(app.code())).text).toMatch(/too many wrong codes/);
  expect(moved(world)).toEqual([]);

  await world.pass(MINUTE);
  await clerk.sayAndConfirm('remit 700');
  await clerk.say(app.code());
  expect(moved(world)).toEqual(['/payouts 70000']);
});

test('with no app, only an amount up to the threshold is paid', async () => {
  const { world, clerk } = await start();

  await clerk.sayAndConfirm('remit 100');
  const refused = await clerk.sayAndConfirm('remit 100.01');
  expect(refused.text).toMatch(/Ask an admin to set one up.*no money moved/s);
  expect(moved(world)).toEqual(['/payouts 10000']);

  const lost = await enrol(world, clerk.number);
  const app = await enrol(world, clerk.number);
  await clerk.sayAndConfirm('remit 100.01');
  expect((await clerk.say(lost.code())).text).toMatch(/not right/);
  await clerk.say(app.code());
  expect(moved(world)).toEqual(['/payouts 10000', '/payouts 10001']);
});

test('neither a second tap on Confirm nor a late code gets past the question', async () => {
  const { world, clerk } = await start();
  const app = await enrol(world, clerk.number);
  const prompt = await clerk.say('remit 500');
  await clerk.confirm(prompt);
  expect((await clerk.confirm(prompt)).text).toMatch(/6-digit code/);

  await world.pass(5 * MINUTE);
  await clerk.say(app.code());

  expect(await stateOf(world, prompt)).toBe('expired');
  expect(await recordTypes(world, prompt)).toContain('step_up.expired');
  expect(moved(world)).toEqual([]);
});

test('with two commands waiting, a code releases the one that was shown last', async () => {
  const { world, clerk } = await start();
  const app = await enrol(world, clerk.number);
  await clerk.sayAndConfirm('remit 600');
  await world.pass(SECOND);
  await clerk.sayAndConfirm('remit 700');
  await clerk.say('remit 600');

  await clerk.say(app.code());

  expect(moved(world)).toEqual(['/payouts 60000']);
});
