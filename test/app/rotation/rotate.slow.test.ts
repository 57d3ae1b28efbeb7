import { describe, expect, test } from '@jest/globals';
import { URI } from 'otpauth';
import { signToken } from '../../../src/access/tokens.ts';
import { PROTECTED_COLUMNS } from '../../../src/app/rotation/columns.ts';
import { moveColumn } from '../../../src/app/rotation/move.ts';
import { COMMAND_MACS } from '../../../src/engine/command/rows.ts';
import { refreshKeys, storeKeys } from '../../../src/keys/installation.ts';
import { started, toStored } from '../../../src/keys/key-history.ts';
import { Keyring } from '../../../src/keys/keyring.ts';
import type { Database } from '../../../src/store/database.ts';
import { MINUTE } from '../../../src/values/time.ts';
import { callBack, SIGNED, startCalledBack } from '../../support/callbacks.ts';
import { findingsOf } from '../../support/contracts.ts';
import { addTenant } from '../../support/http.ts';
import { holdLocks } from '../../support/locks.ts';
import {
  BOTH,
  idOf,
  NEW,
  OLD,
  ONLY_NEW,
  rotateIn,
  startBeforeRotation,
  tablesUnder,
} from '../../support/rotation.ts';
import { PUBLIC, secretIn, signIn, spend } from '../../support/sessions.ts';
import { alerts, booked, refuse } from '../../support/traffic.ts';
import { gate, until } from '../../support/until.ts';
import { afterTest, startWorld, type World } from '../../support/world.ts';

const GUARDED = {
  'guarded.yaml': JSON.stringify({
    commands: Object.entries({
      guard: { method: 'totp' },
      escalate: { method: 'approval', scope: 'payouts:approve' },
    }).map(([word, step_up]) => ({
      id: `entry.${word}`,
      summary: 'Book an entry',
      phrases: [`${word} {item}`],
      args: { item: { type: 'id' } },
      confirm: 'simple',
      step_up,
      handler: 'book',
      reply: 'Booked {item}.',
    })),
  }),
};
const codeIn = ({ text }) => /\*(confirm \d+)\*/.exec(text)![1];
const rowOf = async (world: World, id: string) =>
  (await world.sql('SELECT * FROM onceward.commands WHERE id = $1', [id]))[0];

test('every kind of protected value is moved, and works without the old secret', async () => {
  const world = await startCalledBack({ files: GUARDED, env: { ...SIGNED, ...PUBLIC } });
  const acme = await addTenant(world);
  const [payer, guarded] = [world.person(), world.person()];
  const auditor = await world.token('auditor', 'auditor');
  const session = await signIn(world, world.admin);
  await payer.say('checked late');
  await guarded.say('help');
  const { uri } = (await world.write(`/v1/actors/${guarded.number}/totp`)).json;
  const subscribe = () =>
    world.write(
      '/v1/subscriptions',
      { url: `${world.bank.url}/feed`, types: ['secret.rotation_finished'] },
      { 'idempotency-key': 'once' },
    );
  const subscription = (await subscribe()).json;
  await world.seal();
  // With its workers stopped, the replica leaves a callback and an import waiting.
  await world.service.workers.stop();
  await callBack(world, { reference: 'unheard-of' });
  const job = (
    await world.write('/v1/actors/batch?mode=bulk', {
      items: [{ source_id: 'e1', phone: '+12025559876', roles: [] }],
    })
  ).json;
  await world.service.stop();
  const tables = [...new Set(PROTECTED_COLUMNS.map(({ table }) => table))];
  expect(await tablesUnder(world, OLD)).toEqual(tables.sort());

  expect(await rotateIn(world)).toMatchObject({ outcome: 'rotated', altered: [] });

  expect(await tablesUnder(world, OLD)).toEqual([]);
  await world.replica(ONLY_NEW);
  acme.meta.webhookUrl = world.meta.webhookUrl;
  await world.settle();
  expect((await world.api(`/v1/jobs/${job.job_id}`)).json).toMatchObject({ accepted: 1 });
  expect((await subscribe()).json).toMatchObject({ secret: subscription.secret });
  await guarded.sayAndConfirm('guard vault');
  const totp = URI.parse(uri).generate({ timestamp: world.now().getTime() });
  expect((await guarded.say(totp)).text).toContain('Booked');
  expect((await acme.person('+12025551234').say('wire 5 to supplier')).text).toContain('Paid');
  await world.seal();
  expect(world.bank.requests.map(({ path }) => path)).toContain('/feed');
  expect(world.logged.filter(({ level }) => level === 'error')).toEqual([]);
  for (const headers of [auditor, session.headers, acme.headers]) {
    const { items } = (await world.api('/v1/evidence?type=secret.rotation_finished', { headers }))
      .json;
    expect(items.map(({ data }) => data)).toEqual([
      { key_id: idOf(NEW), previous_key_id: idOf(OLD), abandoned: 0 },
    ]);
  }
});

test('buttons and codes of every earlier secret outlive three rotations, and pay once', async () => {
  const world = await startWorld({ files: GUARDED });
  const boss = await world.personWith('boss');
  await boss.say('help');
  const asked = [];
  let [service, from] = [world.service, OLD];
  for (const [round, to] of [NEW, `${NEW}-3`, `${NEW}-4`].entries()) {
    const [tapper, typist, escalator] = [world.person(), world.person(), world.person()];
    const prompts = {
      done: await tapper.say(`pay 1 to done${round}`),
      tap: await tapper.say(`pay 2 to tap${round}`),
      code: await typist.say(`pay 3 to code${round}`),
      escalated: await escalator.say(`escalate item${round}`),
    };
    await tapper.confirm(prompts.done);
    asked.push({ tapper, typist, escalator, prompts });
    await service.stop();
    await rotateIn(world, { from, to });
    [service, from] = [await world.replica({ ONCEWARD_SECRET: to }), to];
    // Its approval is asked for under the new secret, and answered after the later ones.
    await escalator.confirm(prompts.escalated);
  }

  const approvals = boss.unread();
  for (const [round, { tapper, typist, escalator, prompts }] of asked.entries()) {
    expect((await tapper.confirm(prompts.done)).text).toContain('already done');
    expect((await tapper.confirm(prompts.tap)).text).toContain('Paid $2.00');
    expect((await typist.say(codeIn(prompts.code))).text).toContain('Paid $3.00');
    expect((await typist.say(codeIn(prompts.code))).text).toContain('already done');
    await boss.confirm(approvals[round]);
    expect((await escalator.confirm(prompts.escalated)).text).toContain('already done');
  }
  expect(world.bank.payments).toHaveLength(9);
  expect(await booked(world)).toEqual(['ITEM0', 'ITEM1', 'ITEM2']);
  await expect(rotateIn(world, { from, to: NEW })).rejects.toThrow('has had before');
});

test('the old secret makes no button and no row, even for a replica that still has it', async () => {
  const world = await startBeforeRotation({ tampers: true, files: GUARDED });
  const [payer, escalator, boss] = [world.person(), world.person(), await world.personWith('boss')];
  await boss.say('help');
  const earlier = await escalator.say('escalate item');
  await rotateIn(world);
  await escalator.confirm(earlier);
  const prompt = await payer.say('pay 5 to acme');

  const leaked = new Keyring(OLD);
  async function button(answer: 'confirm' | 'approve', commandId: string, actorId?: string) {
    const { actor_id, idempotency_key: key, challenge } = await rowOf(world, commandId);
    const claims = {
      answer,
      commandId,
      key,
      challengeId: challenge.id,
      expiresAt: new Date(challenge.expires_at),
      keyId: leaked.id,
    };
    return {
      id: signToken(leaked, { tenantId: 'default', actorId: actorId ?? actor_id }, claims),
      title: 'Yes',
    };
  }
  const bossId = (await world.api(`/v1/actors/${boss.number}`)).json.id;
  await payer.tap(await button('confirm', prompt.commandId));
  await boss.tap(await button('approve', earlier.commandId, bossId));
  const refusals = await world.evidence('type=confirmation.refused');
  expect(refusals.map(({ data }) => data.reason)).toEqual(['invalid_token', 'invalid_token']);

  const signsAnything = Object.assign(new Keyring(OLD), { fits: () => true });
  const mac = COMMAND_MACS.renew(signsAnything, (await rowOf(world, prompt.commandId)) as never);
  await world.sql('UPDATE onceward.commands SET mac = $1 WHERE id = $2', [mac, prompt.commandId]);
  await payer.confirm(prompt);
  expect(await alerts(world)).toEqual(['row_tampered']);
  expect([world.bank.payments, await booked(world)]).toEqual([[], []]);
});

test('an altered row is not moved, and holds the rotation open until it is put back or given up', async () => {
  const world = await startBeforeRotation({ tampers: true });
  const person = world.person();
  const [mended, lost] = [await person.say('pay 5 to mended'), await person.say('pay 5 to lost')];
  await world.sql(`UPDATE onceward.commands SET reason = 'edited'`);
  const row = ({ commandId }) => ({ table: 'commands', key: `default/${commandId}` });

  const first = await rotateIn(world);
  expect([first.outcome, new Set(first.altered)]).toEqual([
    'unfinished',
    new Set([row(mended), row(lost)]),
  ]);
  await world.sql('UPDATE onceward.commands SET reason = NULL WHERE id = $1', [mended.commandId]);
  expect(await rotateIn(world, { abandonsAltered: true })).toMatchObject({
    outcome: 'rotated',
    altered: [row(lost)],
  });

  await person.confirm(mended);
  await person.confirm(lost);
  expect(world.bank.payments.map(({ to }) => to)).toEqual(['MENDED']);
  expect(await findingsOf(world.service)).toMatchObject([
    { id: lost.commandId, problem: 'changed' },
  ]);
});

describe('work that is under way', () => {
  test('a row that changes between the read and the write keeps its change, and gets no good MAC if that is an edit', async () => {
    const world = await startBeforeRotation({ tampers: true });
    const person = world.person();
    const [paid, edited] = [await person.say('pay 5 to paid'), await person.say('pay 5 to edited')];
    const { db, keyring } = world.service.workers.engine;
    await storeKeys(db, toStored(started(keyring.state, keyring.newest)));
    async function query(text: string, values: unknown[]) {
      if (text.includes('UPDATE')) {
        await person.confirm(paid);
        await world.sql(`UPDATE onceward.commands SET reason = 'edited' WHERE id = $1`, [
          edited.commandId,
        ]);
      }
      return db.query(text, values);
    }
    const overtaken = { query, planned: db.planned.bind(db) } as Database;
    await refreshKeys(db, keyring);

    const { value } = await moveColumn(overtaken, keyring, idOf(OLD), COMMAND_MACS).next();

    expect(value).toEqual({ moved: 1, busy: 1, altered: [] });
    expect((await person.confirm(paid)).text).toContain('already done');
    expect(await findingsOf(world.service)).toMatchObject([{ id: edited.commandId }]);
  });

  test('a sign-in link that waits to be sent still arrives', async () => {
    const world = await startBeforeRotation({ env: PUBLIC });
    const recover = refuse(world, world.admin, 131_000);
    await world.admin.write('console');

    await rotateIn(world);
    recover();
    await world.pass(MINUTE);

    expect((await spend(world, secretIn(await world.admin.next()))).status).toBe(201);
  });

  test('a turn that has its MAC from the old secret is waited for, and its row is moved', async () => {
    const world = await startBeforeRotation();
    const person = world.person();
    await person.say('help');
    const lock = await holdLocks(world, 'LOCK onceward.commands IN SHARE MODE');
    await person.send('seal late');
    await lock.blocks(1);

    const waits = gate();
    const rotation = rotateIn(world, {
      progress: (stage) => void (stage === 'waiting' && waits.pass()),
    });
    await Promise.race([waits.reached, rotation]);
    await lock.release();

    expect(await rotation).toMatchObject({ outcome: 'rotated' });
    const prompt = await person.next(/confirm \d/);
    expect((await rowOf(world, prompt.commandId)).challenge.key_ids).toBeUndefined();
    expect(await tablesUnder(world, OLD)).toEqual([]);
    expect((await person.confirm(prompt)).text).toContain('Booked');
  });

  test('an effect is moved while its call is out, and its answer is recorded', async () => {
    const world = await startBeforeRotation();
    const [person, call] = [world.person(), gate()];
    world.bank.faults.always(
      ({ method }) => method === 'POST',
      async () => (await call.pass(), { status: 200, body: { id: 'late' } }),
    );
    await person.send('wire 5 to slow');
    await call.reached;

    await Promise.all([rotateIn(world), rotateIn(world)]);
    call.open();

    await person.next(/Bank reference late/);
    expect(world.bank.requests).toHaveLength(1);
    expect(await tablesUnder(world, OLD)).toEqual([]);
    expect(await world.evidence('type=secret.rotation_started')).toHaveLength(1);
  });
});

test('a replica that lacks the new secret stops with a clear message, and harms nothing', async () => {
  const world = await startCalledBack();
  const person = world.person();
  const auditor = await world.token('auditor', 'auditor');
  const prompt = await person.say('pay 5 to acme');
  await world.seal();
  await rotateIn(world);

  await person.deliver(person.composeTap(prompt.buttons[0]));
  const answers = await Promise.all([
    world.api('/v1/evidence', { headers: auditor }),
    world.api('/v1/log/checkpoint'),
    world.api('/v1/log/key'),
    world.write('/v1/tokens', { name: 'late', roles: ['auditor'] }),
    callBack(world, { reference: 'late' }),
  ]);
  expect(answers.map(({ json }) => json.code)).toEqual(Array(5).fill('secret_outdated'));
  const notReady = await until('it to stop', () => world.service.workers.whyNotReady());
  expect(notReady).toMatch(/no more work.*ONCEWARD_SECRET is not the one/);
  expect(world.logged.map(({ msg }) => msg)).toContain(notReady);
  expect(await world.sql('SELECT failures FROM onceward.inbox WHERE handled = 0')).toEqual([
    { failures: 0 },
  ]);
  expect(await tablesUnder(world, OLD)).toEqual([]);

  await world.service.stop();
  await world.replica(ONLY_NEW);
  await person.next(/Paid/);
  expect([world.bank.payments.length, await alerts(world)]).toEqual([1, []]);
});

test('a Confirm has the same effect id after a rotation and in a backup from before it', async () => {
  const world = await startWorld();
  const person = world.person();
  const prompt = await person.say('pay 5 to acme');
  await world.service.stop();
  const backup = await world.database.copy();
  afterTest(backup.drop);
  const [tap, wire] = [person.composeTap(prompt.buttons[0]), person.compose('wire 6 to bravo')];
  async function payOn(settings: Record<string, string>) {
    const service = await world.replica(settings);
    await person.exchange(tap);
    await person.exchange(wire);
    await service.stop();
  }

  await rotateIn(world);
  await payOn(ONLY_NEW);
  await payOn({ ...BOTH, DATABASE_URL: backup.url });

  // This bank takes no key and has no lookup, so it shows the ids that a better one would know.
  const references = world.bank.payments.map(({ reference }) => reference);
  expect(references).toHaveLength(4);
  expect(references.slice(2)).toEqual(references.slice(0, 2));
  expect(await rotateIn(world, { url: backup.url })).toMatchObject({ outcome: 'rotated' });
});
