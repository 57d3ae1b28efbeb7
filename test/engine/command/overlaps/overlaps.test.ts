import { readFileSync } from 'node:fs';
import { describe, expect, jest, test } from '@jest/globals';
import { haveSameArgs } from '../../../../src/engine/command/overlaps/same-args.ts';
import { buildRegistry } from '../../../../src/registry/registry.ts';
import { OwnTransaction } from '../../../../src/store/transaction.ts';
import { DAY, MINUTE } from '../../../../src/values/time.ts';
import { isPost } from '../../../support/faults.ts';
import {
  dropNext,
  editOffice,
  moved,
  race,
  refuseNext,
  SETTLED,
  startOffice,
} from '../../../support/payouts.ts';

const asksAbout = ({ commandId }: { commandId: string }, state = 'done') => ({
  text: expect.stringContaining(`${commandId} asks for the same (${state})`),
  buttons: [expect.anything(), expect.anything()],
});

type Edit = [from: string, to: string];
const MEMO: Edit = ['{ type: id } }', '{ type: id }, memo: { type: text, required: false } }'];
const RENAME: Edit = ['id: remit.send', 'id: remittance.make'];
const NEW_ARGUMENT_NAME: Edit = ['supplier', 'payee'];

async function startWithFailure() {
  const office = await startOffice();
  refuseNext(office.world);
  const failed = await office.clerk.say('remit 5 to acme');
  return { ...office, failed, retry: `retry ${failed.commandId}` };
}

describe('a retry and the same words', () => {
  test('a retry names the payment that was sent afresh after an edit, and pays only if confirmed', async () => {
    const { world, clerk, failed, retry } = await startWithFailure();
    await editOffice(world, MEMO);
    await clerk.sayAndConfirm('remit 6 to acme');
    await world.person().sayAndConfirm('remit 5 to acme');
    const afresh = await clerk.sayAndConfirm('remit 5 to acme');
    await clerk.say('transfer 5 to acme');
    await clerk.say('yes');
    await world.pass(40 * DAY);
    expect((await clerk.say(`status ${failed.commandId}`)).text).toContain('This attempt moved no');

    const prompt = await clerk.say(retry);
    expect(prompt).toMatchObject(asksAbout(afresh));
    const [accepted] = await world.evidence(`command_id=${prompt.commandId}`);
    expect(accepted.data.overlaps).toEqual([afresh.commandId]);
    expect(moved(world)).toHaveLength(4);
    expect((await clerk.confirm(prompt)).text).toContain('Paid $5.00');
  });

  test('the words name an earlier retry through one edit after another', async () => {
    const { world, clerk, retry } = await startWithFailure();
    const retried = await clerk.sayAndConfirm(retry);

    for (const edit of [MEMO, RENAME, NEW_ARGUMENT_NAME]) {
      await editOffice(world, edit);
      expect(await clerk.say('remit 5 to acme')).toMatchObject(asksAbout(retried));
      expect((await clerk.say('no')).text).toContain('This attempt moved no money');
    }
    expect(moved(world)).toEqual(['/payouts 500']);
  });

  test('they name a retry that came after its original gave up the key, for its window only', async () => {
    const { world, clerk, retry } = await startWithFailure();
    await world.pass(10 * DAY);
    await world.service.workers.cleanUp();
    const retried = await clerk.sayAndConfirm(retry);

    expect(await clerk.say('remit 5 to acme')).toMatchObject(asksAbout(retried));
    expect((await world.person().say('remit 5 to acme')).text).toContain('Paid');
    await world.pass(DAY + MINUTE);
    expect((await clerk.say('remit 5 to acme')).text).toContain('Paid');

    await world.pass(9 * DAY);
    await world.service.workers.cleanUp();
    expect(await world.sql('SELECT overlapped FROM onceward.tenants')).toEqual([
      { overlapped: [] },
    ]);
  });

  test("an admin's retry is named to the admin who types it, and to a second failure's retry", async () => {
    const { world, clerk, admin, retry } = await startWithFailure();
    await world.pass(2 * DAY);
    refuseNext(world);
    const second = await clerk.say('remit 5 to acme');
    const retried = await admin.sayAndConfirm(retry);

    expect(await admin.say('remit 5 to acme')).toMatchObject(asksAbout(retried));
    expect((await clerk.say(`status ${second.commandId}`)).text).not.toContain(
      'Nothing was changed',
    );
    expect(await clerk.say(`retry ${second.commandId}`)).toMatchObject(asksAbout(retried));
    expect(moved(world)).toEqual(['/payouts 500']);
  });

  test.each(['the retry', 'the words'])(
    'with both prompts open and %s confirmed first, the other is asked again',
    async (which) => {
      const { world, clerk, retry } = await startWithFailure();
      await editOffice(world, MEMO);
      const prompts = [await clerk.say('remit 5 to acme'), await clerk.say(retry)];
      const [first, second] = which === 'the retry' ? prompts.reverse() : prompts;

      await clerk.confirm(first);
      const again = await clerk.confirm(second);
      expect(again).toMatchObject(asksAbout(first));
      expect((await clerk.confirm(second)).text).toContain(again.commandId);
      expect(moved(world)).toEqual(['/payouts 500']);

      await clerk.confirm(again);
      expect(moved(world)).toEqual(['/payouts 500', '/payouts 500']);
    },
  );
});

describe('an undo and its compensation', () => {
  // A typed recall has no original to take the bank's reference from.
  async function startWithPayment(...edits: Edit[]) {
    const office = await startOffice();
    await editOffice(office.world, ['{original.result.id}', '{effect_id}'], ...edits);
    const paid = await office.clerk.say('remit 5 to acme');
    return { ...office, undo: `undo ${paid.commandId}` };
  }
  const unconfirmed = (more = ''): Edit => [
    'summary: Recall money',
    `summary: Recall money\n    confirm: none${more}`,
  ];

  test('whoever types it out after the undo is asked, though it needs no confirmation', async () => {
    const { world, clerk, admin, undo } = await startWithPayment(unconfirmed());
    const undone = await admin.sayAndConfirm(undo);

    expect(await clerk.say('recall 5 from acme')).toMatchObject(asksAbout(undone));
    const other = world.person();
    await other.say('hi');
    const { json } = await world.write('/v1/commands', {
      command: 'remit.recall',
      actor_id: other.number,
      args: { amount: 5, supplier: 'acme' },
    });
    await world.settle();
    expect(json.state).toBe('awaiting_confirmation');
    expect(other.unread()).toMatchObject([asksAbout(undone)]);
    await clerk.say('recall 6 from acme');
    expect(moved(world)).toEqual(['/payouts 500', '/recalls 500', '/recalls 600']);
  });

  test('an undo names what was typed out since its original, under any id, and no other undo', async () => {
    const { world, clerk, admin, undo } = await startWithPayment();
    await editOffice(world, ['remit.recall', 'remit.reverse']);
    const typed = await world.person().sayAndConfirm('recall 5 from acme');
    await editOffice(world, ['remit.reverse', 'remit.recall']);
    const repeated = await clerk.sayAndConfirm(undo.replace('undo', 'again'));
    await admin.sayAndConfirm(`undo ${repeated.commandId}`);
    expect(moved(world)).toEqual(['/payouts 500', '/recalls 500', '/payouts 500', '/recalls 500']);

    const prompt = await admin.say(undo);
    expect(prompt).toMatchObject(asksAbout(typed));
    expect(prompt.text.match(/asks for the same/g)).toHaveLength(1);
  });

  test('of two that are confirmed at once on two replicas, one is asked again', async () => {
    const { world, clerk, admin, undo } = await startWithPayment();
    const typed = await clerk.say('recall 5 from acme');
    const undoing = await admin.say(undo);

    await race(
      world,
      [admin, admin.composeTap(undoing.buttons[0])],
      [clerk, clerk.composeTap(typed.buttons[0])],
    );

    expect(moved(world)).toEqual(['/payouts 500', '/recalls 500']);
    const told = [...clerk.unread(), ...admin.unread()];
    expect(told.filter(({ text }) => text.includes('asks for the same'))).toHaveLength(1);
  });

  test('an approval that comes after the undo sends nothing, and the next request names it', async () => {
    const approval = '\n    step_up: { method: approval, scope: payouts:approve }';
    const { world, clerk, admin, undo } = await startWithPayment(unconfirmed(approval));
    await admin.say('hi');
    await clerk.say('recall 5 from acme');
    const [ofTyped] = admin.unread();
    const undone = await clerk.sayAndConfirm(undo);
    await admin.confirm(admin.unread()[0]);

    await admin.confirm(ofTyped);
    await clerk.confirm(clerk.unread().at(-1)!);

    expect(admin.unread()).toMatchObject([asksAbout(undone)]);
    expect(moved(world)).toEqual(['/payouts 500', '/recalls 500']);
  });
});

describe('a failure that is corrected', () => {
  async function startWithLatePayment() {
    const office = await startOffice();
    const actLate = dropNext(office.world);
    const first = await office.clerk.say('post 5 to acme');
    await office.world.pass(SETTLED);
    await editOffice(office.world, MEMO);
    return { ...office, first, actLate, afresh: await office.clerk.say('post 5 to acme') };
  }

  test('is named to the same words that wait for their confirmation', async () => {
    const { world, clerk, first, actLate, afresh } = await startWithLatePayment();
    actLate();
    await world.pass(2 * MINUTE);

    expect(await clerk.confirm(afresh)).toMatchObject(asksAbout(first));
    expect(moved(world)).toEqual(['/payouts 500']);
  });

  test("by an admin's resolve is named to the same words, though they have its key by now", async () => {
    const { world, clerk, admin, failed } = await startWithFailure();
    await world.pass(2 * DAY);
    const afresh = await clerk.say('remit 5 to acme', { context: { forwarded: true } });

    await admin.sayAndConfirm(`resolve ${failed.commandId} done`);

    expect(await clerk.confirm(afresh)).toMatchObject(asksAbout(failed));
    await clerk.say('no');
    expect(await clerk.say('remit 5 to acme')).toMatchObject(asksAbout(failed));
    expect(moved(world)).toEqual([]);
  });

  test('withdraws them if they have not left, and a retry sends them on purpose', async () => {
    const { world, clerk, bank, first, actLate, afresh } = await startWithLatePayment();
    bank.faults.next(isPost, () => ({ status: 429, body: {}, headers: { 'retry-after': '600' } }));
    await clerk.exchange(clerk.composeTap(afresh.buttons[0]));

    actLate();
    await world.pass(5 * MINUTE);
    await world.pass(6 * MINUTE);
    expect(clerk.unread().at(-1)?.text).toMatch(
      /did not send this one.*This attempt moved no money/s,
    );
    expect(moved(world)).toEqual(['/payouts 500']);

    const prompt = await clerk.say(`retry ${afresh.commandId}`);
    expect(prompt).toMatchObject(asksAbout(first));
    await clerk.confirm(prompt);
    expect(moved(world)).toEqual(['/payouts 500', '/payouts 500']);
  });
});

test('the migration lists the undos and the retries of an earlier release that need it', async () => {
  const { world, clerk, admin, retry } = await startWithFailure();
  await clerk.sayAndConfirm(`undo ${(await clerk.sayAndConfirm(retry)).commandId}`);
  refuseNext(world);
  await admin.sayAndConfirm(`retry ${(await clerk.say('transfer 5 to acme')).commandId}`);
  const stored = () =>
    world.sql(`SELECT o.*, o.command = ANY(overlapped) AS is_known
               FROM onceward.overlapping_commands o, onceward.tenants ORDER BY command`);
  const before = await stored();

  const path = '../../../../prisma/migrations/20261224000400_routes/migration.sql';
  const migration = readFileSync(new URL(path, import.meta.url), 'utf8');
  await world.sql(`DELETE FROM onceward.overlapping_commands; UPDATE onceward.tenants SET overlapped = '{}';
                   ${migration.slice(migration.indexOf('INSERT'))}`);

  expect(before).toMatchObject([{ command: 'remit.keyed' }, { command: 'remit.recall' }]);
  expect(await stored()).toEqual(before);
});

test('a first payment looks for no overlap, even after an ordinary retry and an undo', async () => {
  const { world, clerk, retry } = await startWithFailure();
  await clerk.sayAndConfirm(`undo ${(await clerk.sayAndConfirm(retry)).commandId}`);
  const [query, lock] = [
    jest.spyOn(OwnTransaction.prototype, 'query'),
    jest.spyOn(OwnTransaction.prototype, 'read'),
    jest.spyOn(OwnTransaction.prototype, 'lock'),
  ];

  await clerk.sayAndConfirm('pay 7 to acme');
  await clerk.say('remit 7 to acme');

  const statements = [...query.mock.calls, ...lock.mock.calls].map(([text]) => text);
  jest.restoreAllMocks();
  expect(moved(world).slice(2)).toEqual(['/payouts 700', '/payouts 700']);
  expect(statements.filter((text) => /overlap|jsonb_path/.test(text))).toEqual([]);
});

const asked = (declared: string, args: Record<string, string | number | null>) => {
  const text = `commands: [{ id: a.b, summary: A, handler: h, args: { ${declared} } }]`;
  return { definition: buildRegistry({ 'a.yaml': text }).registry!.commands.get('a.b')!, args };
};
const [TO, COUNT] = ['to: { type: id }', 'n: { type: integer, default: 1 }'];
const BEFORE = asked(`${TO}, ${COUNT}`, { to: 'ACME', n: 1 });

test.each([
  ['another value', `${TO}, ${COUNT}`, { to: 'GLOBEX', n: 1 }, false],
  ['a value in place of the default', `${TO}, ${COUNT}`, { to: 'ACME', n: 2 }, false],
  ['a new default', `${TO}, n: { type: integer, default: 2 }`, { to: 'ACME', n: 2 }, true],
  ['an argument less', TO, { to: 'ACME' }, true],
  ['an argument more', `${TO}, memo: { type: text }`, { to: 'ACME', memo: 'May' }, true],
  ['another type', 'to: { type: text }', { to: 'Acme' }, true],
  ['another name', 'payee: { type: id }', { payee: 'ACME' }, true],
  ['another name and value', 'payee: { type: id }', { payee: 'GLOBEX' }, false],
])('arguments with %s', (_, declared, args, areSame) => {
  const after = asked(declared, args);
  expect([haveSameArgs(BEFORE, after), haveSameArgs(after, BEFORE)]).toEqual([areSame, areSame]);
});
