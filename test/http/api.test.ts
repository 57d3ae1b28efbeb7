import { expect, test } from '@jest/globals';
import { HOUR } from '../../src/values/time.ts';
import { startWorld } from '../support/world.ts';

test('everything under /v1 needs the token, and errors are problem documents', async () => {
  const world = await startWorld();
  for (const path of [
    '/v1/evidence',
    '/v1/commands/C-000000000000',
    '/v1/effects',
    '/v1/nothing',
  ]) {
    for (const authorization of ['', 'Bearer wrong']) {
      const { status, headers, json } = await world.api(path, { headers: { authorization } });
      expect([status, headers.get('content-type')]).toEqual([
        401,
        'application/problem+json; charset=utf-8',
      ]);
      expect(json).toMatchObject({ code: 'unauthorized', request_id: headers.get('x-request-id') });
    }
  }
  expect(await world.api('/v1/commands/C-000000000000')).toMatchObject({
    status: 404,
    json: { code: 'not_found' },
  });
});

test('a command is shown with its envelope and the summary that its sender read', async () => {
  const world = await startWorld();
  const { commandId, text } = await world.person().say('wire 25.50 to acme note: invoice 7');
  const command = await world.command(commandId);

  expect(command).toMatchObject({
    command_id: commandId,
    status: 'executed',
    state: 'executed',
    reason: null,
  });
  expect(text).toContain(command.summary);
  expect(command.envelope).toEqual({
    command_id: commandId,
    tenant_id: 'default',
    actor_id: expect.stringMatching(/^A-/),
    effective_actor_id: command.envelope.actor_id,
    intent: { entity: 'wire', action: 'send', target: { supplier: 'ACME' } },
    args: { amount: { currency: 'USD', minor: 2550 }, supplier: 'ACME' },
    command_kind: 'I3',
    note: 'invoice 7',
    correlation_id: expect.any(String),
    source: { channel: 'whatsapp', forwarded: false, written_at: expect.any(String) },
    registry_revision: 1,
    created_at: expect.any(String),
  });
});

test("a payment's records tell its whole story, and hold nothing personal", async () => {
  const world = await startWorld();
  const clerk = world.person({ phone: '+12025559876', name: 'Nameful' });
  const { commandId } = await clerk.sayAndConfirm('pay 25.50 to acmeful note: noteful');

  expect((await world.evidence(`command_id=${commandId}`)).map(({ type }) => type)).toEqual([
    'command.accepted',
    'confirmation.requested',
    'confirmation.accepted',
    'effect.recorded',
    'effect.sent',
    'effect.answered',
    'effect.succeeded',
    'execution.executed',
  ]);
  expect(JSON.stringify([await world.evidence(), world.logged])).not.toMatch(
    /2025559876|nameful|acmeful|noteful|wamid/i,
  );
});

test('evidence is filtered by each field, and paged both ways', async () => {
  const world = await startWorld();
  await world.person().say('book rent');
  await world.pass(HOUR);
  const between = world.now().toISOString();
  const { commandId } = await world.person().say('book water');
  const all = await world.evidence();
  const last = all.slice(-2);
  const withReplies = (await world.api('/v1/evidence')).json.items;

  for (const field of ['command_id', 'idempotency_key', 'correlation_id', 'actor_id'])
    expect(await world.evidence(`${field}=${last[0][field]}`)).toEqual(last);
  expect(await world.evidence(`from=${between}`)).toEqual(last);
  expect(await world.evidence(`to=${between}`)).toEqual(all.slice(0, -2));
  expect(await world.evidence(`decision=first_seen&command_id=${commandId}`)).toEqual([last[0]]);

  for (const [order, expected] of [
    ['asc', withReplies],
    ['desc', withReplies.toReversed()],
  ]) {
    const walked = [];
    for (let cursor = ''; ;) {
      const { items, next_cursor } = (
        await world.api(`/v1/evidence?limit=2&order=${order}${cursor}`)
      ).json;
      walked.push(...items);
      if (next_cursor === null) break;
      cursor = `&cursor=${next_cursor}`;
    }
    expect(walked).toEqual(expected);
  }
});

test('a bad or unknown parameter is named, never ignored', async () => {
  const world = await startWorld();
  for (const parameter of [
    'limit=1001',
    'cursor=x',
    'from=yesterday',
    'decision=maybe',
    'comand_id=C-1',
    'type=%00',
  ]) {
    const { status, json } = await world.api(`/v1/evidence?${parameter}`);
    expect([status, json.code, json.detail]).toEqual([
      400,
      'invalid_request',
      expect.stringContaining(parameter.split('=')[0]),
    ]);
  }
});
