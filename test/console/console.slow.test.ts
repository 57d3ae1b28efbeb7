import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { URI } from 'otpauth';
import { checkInclusion } from '../../src/console/pages/evidence/verify.ts';
import { lockId } from '../../src/store/sql.ts';
import { MINUTE } from '../../src/values/time.ts';
import { addRecords, tamper } from '../support/evidence.ts';
import { isPost, losesAnswer } from '../support/faults.ts';
import { startHost } from '../support/host.ts';
import { edit, liveRegistry, staff } from '../support/http.ts';
import { holdLocks } from '../support/locks.ts';
import { ADMIN_TOKEN, startWorld, type World } from '../support/world.ts';
import { describeInBrowser, follow, hold, open, press, retype, shown } from './support.ts';

const asAdmin = (world: World, view = '', options = {}) =>
  open(`${world.url()}/console/${view}#token=${ADMIN_TOKEN}`, options);

async function inDoubt(world: World) {
  world.bank.faults.next(isPost, losesAnswer);
  const clerk = world.person();
  return { clerk, id: (await clerk.say('wire 5 to acme')).commandId };
}

test("the browser's verifier takes the receipt of every leaf, at sizes odd and even", async () => {
  const world = await startWorld();
  const key = (await world.api('/v1/log/key')).text;
  for (const more of [3, 2, 1, 3]) {
    await world.sql(addRecords(more));
    await world.seal();
    for (const record of await world.evidence()) {
      const receipt = (await world.api(`/v1/evidence/${record.id}/proof`)).text;
      expect(checkInclusion(record, receipt, key).size).toBeGreaterThan(4);
      expect(() => checkInclusion({ ...record, at: '' }, receipt, key)).toThrow('not the one');
    }
  }
});

describeInBrowser('the console', () => {
  test('an auditor signs in by keyboard, finds a replay and verifies it, and sees no control beyond their rights', async () => {
    const world = await startWorld({ tampers: true });
    const { clerk, id } = await inDoubt(world);
    await clerk.say('wire 5 to acme');
    const { token } = (await world.write('/v1/tokens', { name: 'audit', roles: ['auditor'] })).json;
    const page = await open(`${world.url()}/console/evidence`);
    await page.getByLabel('API token').fill('wrong');
    await page.keyboard.press('Enter');
    await shown(page, 'That token is not valid');
    await page.getByLabel('API token').fill(token);
    await page.keyboard.press('Enter');

    await page.getByLabel('Decision').selectOption('duplicate_replayed');
    await press(page, 'Search');
    await page
      .getByText('command.accepted', { exact: true })
      .filter({ visible: true })
      .waitFor({ state: 'hidden' });
    expect(await page.locator(':focus').innerText()).toBe('Search');
    await page.goBack();
    await page.getByRole('link', { name: 'command.accepted' }).waitFor();
    expect(await page.getByLabel('Decision').inputValue()).toBe('');
    await page.goForward();
    await page.getByRole('link', { name: 'command.accepted' }).waitFor({ state: 'hidden' });
    await follow(page, 'observation.emitted');
    await press(page, 'Verify this record');
    expect(await shown(page, 'Verified in this browser')).toContain(id);
    await page.getByLabel('Verifier key').fill('another key');
    await page.getByText('Verified in this browser').waitFor({ state: 'hidden' });

    await tamper(
      world,
      `UPDATE onceward.evidence SET actor_id = 'A-X' WHERE type = 'observation.emitted'`,
    );
    await page.reload();
    await press(page, 'Verify this record');
    expect(await shown(page, 'not the one that was sealed')).not.toContain('Verified');

    expect(await page.getByRole('navigation', { name: 'Sections' }).innerText()).not.toMatch(
      /People|Simulator/,
    );
    await follow(page, 'Needs attention');
    expect(await shown(page, 'Nobody knows whether bank acted')).not.toMatch(
      /Resolve|Redrive|Dead letters/,
    );
    await follow(page, 'Registry');
    expect(await shown(page, 'wire.send')).not.toContain('Edit');
  });

  test('markup in a note or a name stays text, and a conflict shows both envelopes', async () => {
    const markup = '<img src=x onerror=alert(1)><script>alert(2)</script>';
    const world = await startWorld();
    const person = world.person({ phone: '+12025551234', name: markup });
    await person.say('book tea note: plain');
    const { commandId } = await person.say(`book tea note: ${markup}`);

    const page = await asAdmin(world, `commands/${commandId}`);
    await shown(page, `book tea note: ${markup}`);
    await page.locator('mark').nth(1).waitFor();
    expect(await page.locator('mark').allInnerTexts()).toEqual([
      'note: "plain"\n',
      `note: "${markup}"\n`,
    ]);
    expect(await page.locator('main :is(img, script)').count()).toBe(0);
    await follow(page, 'People');
    await shown(page, markup);
    expect(await page.locator('main :is(img, script)').count()).toBe(0);
  });

  test('an effect in doubt leads from the overview to a guarded Resolve, whose lost answer is safe to retry', async () => {
    const world = await startWorld();
    const { clerk, id } = await inDoubt(world);
    const page = await asAdmin(world);
    await follow(page, '1 effect in doubt at a provider');
    await press(page, 'Resolve…');
    expect(await page.getByLabel('It did not happen').isDisabled()).toBe(true);
    await page.getByLabel('It happened').check();
    await page.getByLabel('How do you know?').fill('On the statement');
    expect(await page.getByRole('button', { name: 'Record it' }).isDisabled()).toBe(true);
    await page.getByLabel(`Type ${id}`).fill(id);

    const keys: string[] = [];
    await page.route('**/resolve', async (route) => {
      const tries = keys.push(route.request().headers()['idempotency-key']);
      if (tries === 2) return route.fulfill({ status: 429 });
      const response = await route.fetch();
      await (tries === 1 ? route.abort() : route.fulfill({ response }));
    });
    await press(page, 'Record it');
    await shown(page, 'cannot be reached');
    await press(page, 'Record it');
    await shown(page, 'answered 429');
    await press(page, 'Record it');

    await shown(page, 'No effect is in doubt');
    expect(keys).toEqual([keys[0], keys[0], keys[0]]);
    expect((await clerk.next()).text).toContain('Done');
  });

  test("someone else's publish loses neither edit, nor does a reload, and a clash is put before the editor", async () => {
    const world = await startWorld({
      files: { 'a.yaml': 'roles:\n  one: []\n  two: []\n  three: []\n' },
    });
    const theirs = async (from: string, to: string) => {
      const { revision, files } = await liveRegistry(world);
      await world.write(
        '/v1/registry',
        {
          expected_revision: revision,
          files: { ...files, 'a.yaml': files['a.yaml'].replace(from, to) },
        },
        {},
        'PUT',
      );
    };
    const page = await asAdmin(world, 'registry/edit');
    await retype(page, 'a.yaml', 'roles:\n  one: [mine]\n  two: []\n  three: []\n');
    await page.reload();
    await press(page, 'Review and publish…');
    expect(await shown(page, 'it gains mine')).toContain('+  one: [mine]');

    await theirs('three: []', 'three: [theirs]');
    await press(page, 'Publish anyway');
    await shown(page, 'Someone published revision 2');
    await press(page, 'Review and publish…');
    await press(page, 'Publish anyway');
    await shown(page, 'Revision 3 is live');
    expect((await liveRegistry(world)).files['a.yaml']).toBe(
      'roles:\n  one: [mine]\n  two: []\n  three: [theirs]\n',
    );

    const release = await hold(page, '**/check');
    await retype(page, 'a.yaml', 'roles:\n  one: [mine]\n  two: [early]\n  three: [theirs]\n');
    await theirs('two: []', 'two: [right]');
    await press(page, 'Review and publish…');
    await retype(page, 'a.yaml', 'roles:\n  one: [mine]\n  two: [left]\n  three: [theirs]\n');
    release();
    await shown(page, 'both changed these lines');
    expect(await page.getByRole('textbox', { name: 'a.yaml' }).innerText()).toMatch(
      /two: \[left\][^]*two: \[right\]/,
    );
  });

  test("the editor marks YAML's traps on their lines, and still publishes", async () => {
    const world = await startWorld({ files: { 'a.yaml': 'not_commands: []\n' } });
    const page = await asAdmin(world, 'registry/edit');
    await retype(page, 'a.yaml', 'not_commands:\n  - we are #1 in town\n');

    expect(await shown(page, 'since # starts a comment')).toContain('a.yaml:2');
    await page.locator('.cm-lint-marker-warning').waitFor();
    await press(page, 'Review and publish…');
    await press(page, 'Publish anyway');
    await shown(page, 'Revision 2 is live');
  });

  test('a revision is rolled back from its history, after a review', async () => {
    const world = await startWorld();
    const { files } = await liveRegistry(world);
    await edit(world, 'confirm: simple', 'confirm: strict');
    const page = await asAdmin(world, 'registry/history');
    await follow(page, 'Revision 1');
    await press(page, 'Roll back to this…');
    await shown(page, 'confirm goes from strict to simple');
    await press(page, 'Roll back');

    await shown(page, 'Revision 3');
    expect(await liveRegistry(world)).toEqual({ revision: 3, files });
  });

  test('contacts are imported by a label, a country and a role, and an import is stopped', async () => {
    const world = await startWorld();
    const page = await asAdmin(world, 'people/import');
    const buffer = Buffer.from(
      'First Name,Labels,Phone 1 - Label,Phone 1 - Value\nAna,Shop,Mobile,51 98765-4321\nMum,,Mobile,+12025551235\n',
    );
    await page
      .getByLabel('File')
      .setInputFiles({ name: 'contacts.csv', mimeType: 'text/csv', buffer });
    await shown(page, /Line 2: .*Peru/);
    await page.getByLabel('Phones with no + are in').selectOption('Brazil');
    await shown(page, '+5551987654321');
    await page.getByLabel('They gain the role').selectOption('boss');
    await page.getByRole('cell', { name: 'boss' }).first().waitFor();
    await page.getByLabel('Contacts with the label').selectOption('Shop');
    await press(page, 'Import 1 person');
    await shown(page, '1 accepted');
    expect((await world.api('/v1/actors?role=boss')).json.items).toMatchObject([
      { phone: '+5551987654321' },
    ]);

    const held = await holdLocks(world, `SELECT pg_advisory_xact_lock(${lockId('jobs/default')})`);
    await world.write('/v1/actors/batch?mode=bulk', { items: staff(3) });
    await page.reload();
    await press(page, 'Stop the import');
    await held.blocks(1);
    await held.release();
    await shown(page, 'Stopped after 0 of 3');
  });

  test('people are imported, given roles and an authenticator, and a token is made and revoked', async () => {
    const world = await startWorld();
    const page = await asAdmin(world, 'people/import');
    const buffer = Buffer.from(
      'id;phone;name;roles\nE1;+12025551234;José;clerk\r\nE2;5,51E+12;Lost;clerk\r\nE3;+12025551235;Odd;king\r\n',
      'latin1',
    );
    const choose = (name: string, buffer: Buffer) =>
      page.getByLabel('File').setInputFiles({ name, mimeType: 'text/csv', buffer });
    const read = await hold(page, '**/read-csv');
    await choose('wrong.csv', Buffer.from('id,phone,roles\nE9,+12025559999,boss\n'));
    await choose('staff.csv', buffer);
    read();
    await shown(page, /Line 3: .*scientific notation/);
    await press(page, 'Import 2 people');
    expect(await shown(page, 'roles: use only')).toContain(
      '1 accepted, 0 already known, 1 quarantined',
    );

    await page.goto(`${world.url()}/console/people/+12025551234`);
    await press(page, 'Change roles…');
    await page.getByLabel('boss').check();
    await press(page, 'Save');
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    expect((await world.api('/v1/actors/+12025551234')).json).toMatchObject({
      name: 'José',
      roles: ['clerk', 'boss'],
    });
    const enrolled = page.waitForResponse('**/totp');
    await press(page, 'Enrol TOTP…');
    const release = await hold(page, '**/totp');
    await press(page, 'Make a secret');
    await press(page, 'Cancel');
    for (const key of ['Escape', 'Escape', 'Escape']) await page.keyboard.press(key);
    release();
    expect(await shown(page, 'Have them scan this')).toContain(
      URI.parse((await (await enrolled).json()).uri).secret.base32,
    );

    await page.goto(`${world.url()}/console/people/tokens`);
    await press(page, 'New token…');
    await page.getByLabel('Name').fill('books');
    await page.getByLabel('auditor').check();
    await press(page, 'Make it');
    const headers = {
      authorization: `Bearer ${await page.getByLabel('Copy it now').and(page.locator(':focus')).inputValue()}`,
    };
    expect((await world.api('/v1/me', { headers })).json.caller_id).toBe('token:books');
    await page.keyboard.press('Escape');
    await press(page, 'Revoke…');
    await press(page, 'Revoke');
    await shown(page, /^Revoked$/);
    expect(await page.locator(':focus').innerText()).toBe('People');
    expect((await world.api('/v1/me', { headers })).status).toBe(401);
  });

  test('a token with one scope starts at its one page, and is signed out once it is revoked', async () => {
    const world = await startWorld({ files: { 'a.yaml': 'roles:\n  reader: [evidence:read]\n' } });
    const { id, token } = (await world.write('/v1/tokens', { name: 'one', roles: ['reader'] }))
      .json;
    const page = await open(`${world.url()}/console/#token=${token}`);
    await shown(page, 'Verify the checkpoint');

    await world.write(`/v1/tokens/${id}`, {}, {}, 'DELETE');
    await press(page, 'Export CSV');

    await shown(page, 'API token');
  });

  test('the signed log that the browser exports verifies offline', async () => {
    const world = await startWorld();
    await world.person().say('book tea');
    await world.seal();
    const page = await asAdmin(world, 'evidence');
    await press(page, 'Verify the checkpoint');
    await shown(page, 'This key signed a log of 5 records');
    const saved: Promise<void>[] = [];
    page.on('download', (file) =>
      saved.push(file.saveAs(`${world.folder}/out/${file.suggestedFilename()}`)),
    );
    const last = page.waitForEvent('download', (file) => file.suggestedFilename() === 'checkpoint');
    await press(page, 'Export the signed log');
    await last;
    await Promise.all(saved);

    expect(readFileSync(`${world.folder}/out/entries.jsonl`, 'utf8')).toContain(
      'execution.executed',
    );
    expect(
      (await world.cli('evidence', 'verify', 'out', '--key', (await world.api('/v1/log/key')).text))
        .code,
    ).toBe(0);
  });

  test('every view opens at its own address and fits a phone, and one says when the database is down', async () => {
    const world = await startWorld();
    const { id } = await inDoubt(world);
    await world.pass(MINUTE);
    const [record] = await world.evidence(`command_id=${id}`);
    const page = await asAdmin(world, '', { viewport: { width: 360, height: 740 } });
    const views = {
      '': 'Backlog',
      commands: id,
      [`commands/${id}`]: 'Attempt 1 sent',
      attention: 'Nobody knows',
      registry: 'wire.send',
      'registry/edit': 'default_role',
      'registry/history/1': '+++ b/base.yaml',
      evidence: 'effect.sent',
      [`evidence/${record.id}`]: 'tlog-proof',
      people: '+12025550100',
      [`people/${record.actor_id}`]: id,
      'people/tokens': 'No tokens',
      'commands?q=C-0': 'No commands match',
      'commands/C-0': 'no such command',
      simulator: 'no such page',
    };
    for (const [view, text] of Object.entries(views)) {
      await page.goto(`${world.url()}/console/${view}`);
      await shown(page, text);
      expect([view, await page.evaluate('document.documentElement.scrollWidth')]).toEqual([
        view,
        360,
      ]);
    }

    await world.database.down();
    await press(page, 'Menu');
    await follow(page, 'Commands');
    await shown(page, 'The database cannot be reached');
    await world.database.up();
    await press(page, 'Try again');
    await shown(page, id);
  });

  test('it works under the path at which another app has mounted it', async () => {
    const world = await startWorld({ start: false });
    world.use(
      `${await startHost(world, (app, { middleware }) => app.use('/back/chat', middleware))}/back/chat`,
    );
    const clerk = world.person();
    await clerk.send('book rent');
    const { commandId } = await clerk.next();
    const page = await asAdmin(world);

    await follow(page, 'Commands');
    await follow(page, commandId);
    await page.reload();

    await shown(page, 'Booked RENT');
    expect(page.url()).toBe(`${world.url()}/console/commands/${commandId}`);
  });
});
