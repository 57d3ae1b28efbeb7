import { cpSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { Signer } from '../../src/evidence/log/checkpoint.ts';
import { Keyring } from '../../src/keys/keyring.ts';
import { addRecords, linesOf, tamper, treeHash } from '../support/evidence.ts';
import { runCli } from '../support/process.ts';
import { startWorld, type World } from '../support/world.ts';

async function exported() {
  const world = await startWorld({ tampers: true });
  const clerk = world.person();
  const payment = await clerk.sayAndConfirm('pay 25.50 to acme');
  await clerk.say('pay 25.50 to acme');
  await world.seal();
  expect((await world.cli('evidence', 'export', 'first')).code).toBe(0);
  const key = (await world.api('/v1/log/key')).text.trim();
  /** With no settings at all. */
  const verify = (folder: string, ...more: string[]) =>
    runCli(['evidence', 'verify', folder, '--key', key, ...more], {}, world.folder);
  return { world, key, verify, payment };
}

/** A copy of the export with other lines. With `signed`, as the operator could make it. */
function forge(world: World, change: (lines: string[]) => string[], { signed = false } = {}) {
  const folder = mkdtempSync(join(world.folder, 'forged-'));
  cpSync(join(world.folder, 'first'), folder, { recursive: true });
  const lines = change(linesOf(readFileSync(join(folder, 'entries.jsonl'), 'utf8')));
  writeFileSync(join(folder, 'entries.jsonl'), lines.map((line) => `${line}\n`).join(''));
  const signer = new Signer(new Keyring(world.env.ONCEWARD_SECRET), 'default');
  if (signed)
    writeFileSync(
      join(folder, 'checkpoint'),
      signer.checkpoint({ size: lines.length, root: treeHash(lines) }),
    );
  return folder;
}

const fails = (pattern: RegExp) => ({ code: 1, output: expect.stringMatching(pattern) });

test('an export verifies with the service stopped, and extends the one before', async () => {
  const { world, verify } = await exported();
  await world.sql(addRecords(2500));
  await world.seal();
  await world.cli('evidence', 'export', 'second');
  await world.service.stop();
  await world.database.down();

  expect(await verify('second', '--since', 'first/checkpoint')).toEqual({
    code: 0,
    output: expect.stringMatching(
      /Verified: 2,5\d\d records.*\n.*only grown.*\n1 command and 1 replay follow the rules/,
    ),
  });
  expect(await verify('first', '--since', 'second')).toEqual(fails(/cut short/));
});

test('an edited, dropped, added or reordered record fails, and so does a wrong key', async () => {
  const { world, verify } = await exported();
  const otherKey = new Signer(new Keyring('another-secret-0123456789abcdef00'), 'default')
    .verifierKey;

  expect(
    await Promise.all([
      verify(forge(world, (lines) => lines.map((line) => line.replace('"button"', '"code"')))),
      verify(forge(world, (lines) => lines.toSpliced(3, 1))),
      verify(forge(world, (lines) => [...lines, lines[0]])),
      verify(forge(world, ([a, b, ...rest]) => [b, a, ...rest])),
      verify(forge(world, (lines) => lines.with(2, '{"cut'))),
      verify('first', '--key', otherKey),
      verify('nowhere'),
    ]),
  ).toEqual(
    [
      /edited/,
      /dropped/,
      /added/,
      /reordered/,
      /Line 3/,
      /not signed by this key/,
      /cannot be read/,
    ].map(fails),
  );
});

test('a log that the operator rewrote and signed fails against an earlier checkpoint, or on its story', async () => {
  const { world, verify, payment } = await exported();
  const rewritten = forge(
    world,
    (lines) => lines.map((line) => line.replace('"button"', '"code"')),
    { signed: true },
  );
  const unconfirmed = forge(
    world,
    (lines) => lines.filter((line) => !line.includes('confirmation.accepted')),
    { signed: true },
  );

  expect((await verify(rewritten)).code).toBe(0);
  expect(await verify(rewritten, '--since', 'first')).toEqual(fails(/was rewritten/));
  expect(await verify(unconfirmed)).toEqual(
    fails(new RegExp(`line \\d+: ${payment.commandId} took effect without its confirmation`)),
  );
});

test('an export that went through Windows still verifies', async () => {
  const { world, verify } = await exported();
  const folder = forge(world, (lines) => lines.map((line) => `${line}\r`));
  const checkpoint = readFileSync(join(folder, 'checkpoint'), 'utf8').replaceAll('\n', '\r\n');
  writeFileSync(join(folder, 'checkpoint'), Buffer.from(`\ufeff${checkpoint}`, 'utf16le'));

  expect((await verify(folder)).code).toBe(0);
});

test('a record that was changed in the database fails in its receipt and in the next export', async () => {
  const { world, key, verify } = await exported();
  const [{ id }] = await world.evidence('type=confirmation.accepted');
  const receipt = () => world.cli('evidence', 'receipt', id, '--key', key);
  expect(await receipt()).toEqual({
    code: 0,
    output: expect.stringContaining('c2sp.org/tlog-proof@v1\nindex '),
  });

  await tamper(world, `UPDATE onceward.evidence SET actor_id = 'A-SOMEONEELSE' WHERE id = '${id}'`);
  await world.cli('evidence', 'export', 'second');

  expect(await receipt()).toEqual(fails(/not the one that was sealed/));
  expect(await verify('second')).toEqual(fails(/edited/));
});

test('the live checkpoint is checked against an earlier one with no export', async () => {
  const { world, key } = await exported();
  const other = forge(world, (lines) => lines.toReversed(), { signed: true });
  await world.sql(addRecords(9));
  await world.seal();
  const check = (since: string) =>
    world.cli('evidence', 'checkpoint', '--key', key, '--since', since);

  expect(await check('first')).toEqual({ code: 0, output: expect.stringContaining('only grown') });
  expect(await check(other)).toEqual(fails(/was rewritten/));
});
