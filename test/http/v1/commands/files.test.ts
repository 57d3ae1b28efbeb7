import { expect, test } from '@jest/globals';
import { HOME, jpeg, pdf, sha256, startFiles } from '../../../support/files.ts';
import { ADMIN_TOKEN } from '../../../support/world.ts';

const DAY = 24 * 60 * 60_000;
const authorization = `Bearer ${ADMIN_TOKEN}`;

test('a file is a download and never a page, for those who may see its command', async () => {
  const { world, customer } = await startFiles();
  const bytes = pdf('<script>alert(1)</script>');
  const { commandId } = await customer.sendFile(bytes, { caption: 'claim 1', filename: 'a.html' });
  const path = `/v1/commands/${commandId}/file?arg=receipt`;

  const response = await fetch(world.url() + path, { headers: { authorization } });
  expect(Buffer.from(await response.arrayBuffer())).toEqual(bytes);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    'content-type': 'application/pdf',
    'content-disposition': `attachment; filename=${commandId}-receipt.pdf`,
    'content-security-policy': "default-src 'none'; sandbox",
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  });
  expect((await world.command(commandId)).labels).toMatchObject([
    { details: { filename: 'a.html' } },
  ]);

  const { token } = (await world.write('/v1/tokens', { name: 'other', roles: ['reviewer'] })).json;
  expect((await world.api(path, { headers: { authorization: `Bearer ${token}` } })).status).toBe(
    403,
  );
  expect((await world.api(path.replace('receipt', 'amount'))).status).toBe(404);

  await world.sql(`UPDATE onceward.files SET bytes = 'another'`);
  expect((await world.api(path)).json.code).toBe('row_tampered');
});

test("the API gives a location, and a file only if it is that person's", async () => {
  const { world, customer, runs } = await startFiles();
  const other = world.person();
  const upload = async (body: Buffer) =>
    (
      await fetch(`${world.url()}/v1/actors/${other.number}/files?filename=a.pdf`, {
        method: 'POST',
        headers: { authorization },
        body,
      })
    ).json();
  const submit = async (actor_id: string, command: string, args: object) =>
    (await world.write('/v1/commands', { command, actor_id, args })).json;
  const problemWith = async (command: string, args: object) =>
    (await submit(other.number, command, args)).problems.map(({ problem }) => problem);
  const sent = await customer.sendFile(jpeg('theirs'), { caption: 'claim 1' });
  await other.say('hi');

  const theirs = { amount: 1, receipt: sha256(jpeg('theirs')) };
  expect(await submit(customer.number, 'claim.file', theirs)).toMatchObject({
    command_id: sent.commandId,
    replay: true,
  });
  expect(await problemWith('claim.file', theirs)).toEqual(['no_such_file']);

  const { sha256: receipt } = await upload(pdf('uploaded'));
  expect((await submit(other.number, 'claim.file', { amount: 2, receipt })).summary).toBe(
    'Claimed $2.00 with 📎 a.pdf (PDF, 1 kB).',
  );
  expect(runs).toMatchObject([{}, { receipt: pdf('uploaded') }]);
  expect(await problemWith('card.send', { front: receipt, back: 'a.pdf' })).toEqual([
    'unreadable',
    'wrong_kind',
  ]);
  expect((await upload(Buffer.from([0, 1, 2]))).code).toBe('unknown_file_type');

  const first = await submit(other.number, 'parcel.deliver', { place: HOME });
  expect(first.summary).toContain('📍 Home, Av. Paulista 1578 (-23.56140, -46.65657)');
  expect(
    (await submit(other.number, 'parcel.deliver', { place: '-23.5614,-46.65657' })).command_id,
  ).toBe(first.command_id);
  expect(await problemWith('parcel.deliver', { place: { latitude: 91, longitude: 0 } })).toEqual([
    'unreadable',
  ]);
});

test('a file that no command came to use is deleted after a week', async () => {
  const { world, customer, stored } = await startFiles();
  await customer.sendFile(jpeg('used'), { caption: 'claim 1' });
  await customer.sendFile(jpeg('of a draft'), { caption: 'card' });
  await customer.say('cancel');
  await customer.sendFile(jpeg('never confirmed'));
  await customer.say('claim 2');

  await world.pass(6 * DAY);
  await world.service.workers.cleanUp();
  expect(await stored()).toHaveLength(3);
  await world.pass(2 * DAY);
  await world.service.workers.cleanUp();
  expect(await stored()).toEqual([sha256(jpeg('used'))]);
  expect(await world.sql('SELECT FROM onceward.file_senders')).toHaveLength(1);
});

test("erasure removes a person's files and places, but not the bytes of another's command", async () => {
  const { world, customer, stored } = await startFiles();
  const other = world.person();
  const own = await customer.sendFile(jpeg('shared'), {
    caption: 'claim 1',
    filename: 'Paulista.jpg',
  });
  const kept = await other.sendFile(jpeg('shared'), { caption: 'claim 1' });
  await customer.sendFile(jpeg('private'), { caption: 'claim 2' });
  await customer.sendLocation(HOME);
  await customer.sayAndConfirm('deliver');
  await customer.sendFile(jpeg('of a draft'), { caption: 'card' });
  await customer.say('cancel');
  await customer.sendLocation(HOME);

  expect((await world.write(`/v1/actors/${customer.number}/erase`)).status).toBe(200);

  expect(await stored()).toEqual([sha256(jpeg('shared'))]);
  const statusOf = async ({ commandId }) =>
    (await world.api(`/v1/commands/${commandId}/file?arg=receipt`)).status;
  expect([await statusOf(own), await statusOf(kept)]).toEqual([404, 200]);
  for (const { name } of await world.sql(
    `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'onceward'`,
  ))
    expect(
      await world.sql(
        `SELECT t::text FROM onceward.${name} t WHERE t::text ~ 'Paulista|-46\\.656'`,
      ),
    ).toEqual([]);
});
