import { expect, test } from '@jest/globals';
import { done, effectHandler, handler, refuse } from '../../../src/index.ts';
import { SECOND } from '../../../src/values/time.ts';
import { startWorld } from '../../support/world.ts';

const REGISTRY = `
commands:
  - &charge
    id: room.charge
    summary: Charge a room
    phrases: ['charge {room}']
    args: { room: { type: id } }
    confirm: simple
    handler: charge
  - { <<: *charge, id: room.void, summary: Void a charge, phrases: ['void {room}'], handler: void }
`;

/** `charges` holds the commands whose charges stand. */
async function startHotel() {
  const charges: string[] = [];
  const handlers = {
    charge: handler({ run: ({ commandId }) => (charges.push(commandId!), done()) }),
    void: handler({
      run({ endKey }) {
        const charge = charges.pop();
        return charge ? (endKey(charge), done()) : refuse('nothing_to_void');
      },
    }),
  };
  const world = await startWorld({ files: { 'hotel.yaml': REGISTRY }, handlers });
  return { world, clerk: world.person(), charges };
}

test("a cancel's key ends each time that what it cancelled has run again", async () => {
  const { world, clerk, charges } = await startHotel();
  await clerk.sayAndConfirm('charge 7');
  const first = await clerk.sayAndConfirm('void 7');
  const second = await clerk.sayAndConfirm('charge 7');
  await clerk.sayAndConfirm('void 7');
  expect(charges).toEqual([]);
  await clerk.sayAndConfirm(`again ${second.commandId}`);
  const last = await clerk.sayAndConfirm('void 7');

  expect(charges).toEqual([]);
  expect(await clerk.say('void 7')).toMatchObject({ commandId: last.commandId, buttons: [] });
  expect(await world.evidence(`type=window.ended&command_id=${first.commandId}`)).toMatchObject([
    { data: { reason: 'redone', by_command_id: second.commandId } },
  ]);
});

test('it lasts past an earlier repeat and a discarded prompt, and for a resend written before', async () => {
  const { world, clerk, charges } = await startHotel();
  const { commandId } = await clerk.sayAndConfirm('charge 7');
  const repeat = await clerk.sayAndConfirm('again');
  charges.splice(0, 2, repeat.commandId, commandId);
  const replay = { commandId: (await clerk.sayAndConfirm('void 7')).commandId, buttons: [] };
  expect(await clerk.say('void 7')).toMatchObject(replay);

  await clerk.sayAndConfirm('void 8');
  await clerk.say('charge 7');
  await clerk.say('no');
  expect(await clerk.say('void 7')).toMatchObject(replay);

  const late = clerk.compose('void 7');
  world.skip(5 * SECOND);
  await clerk.sayAndConfirm('charge 7');
  expect(await clerk.exchange(late)).toMatchObject([replay]);
  expect(charges).toHaveLength(1);
});

test('a resend from the second of the cancel that arrives late is still a duplicate', async () => {
  const { world, clerk, charges } = await startHotel();
  world.skip(SECOND - (world.now().getTime() % SECOND));
  const { commandId } = await clerk.sayAndConfirm('charge 7');
  const late = clerk.compose('charge 7');
  await clerk.sayAndConfirm('void 7');
  world.skip(5 * SECOND);

  expect(await clerk.exchange(late)).toMatchObject([{ commandId, buttons: [] }]);
  await clerk.sayAndConfirm('charge 7');
  expect(charges).toHaveLength(1);
});

test('a cancel that went through only as a retry has its key ended too', async () => {
  const { clerk, charges } = await startHotel();
  const refused = await clerk.sayAndConfirm('void 7');
  await clerk.sayAndConfirm('charge 7');
  await clerk.sayAndConfirm(`retry ${refused.commandId}`);
  await clerk.sayAndConfirm('charge 7');

  await clerk.sayAndConfirm('void 7');

  expect(charges).toEqual([]);
});

test('a command that was changed says so, is not called cancelled, and its words are free again', async () => {
  const made: string[] = [];
  const handlers = {
    charge: handler({ run: ({ commandId }) => (made.push(commandId!), done()) }),
    void: handler({ run: ({ endKey }) => (endKey(made[0]!, { changed: true }), done()) }),
  };
  const world = await startWorld({ files: { 'hotel.yaml': REGISTRY }, handlers });
  const [guest, clerk] = [world.person(), world.person()];
  const first = await guest.sayAndConfirm('charge 7');
  const move = await clerk.sayAndConfirm('void 7');

  expect(guest.unread()).toMatchObject([
    { text: expect.stringContaining(`Someone else has changed this, with ${move.commandId}`) },
  ]);
  const { text } = await guest.say(`status ${first.commandId}`);
  expect(text).toContain('This was changed later');
  expect(text).not.toMatch(/cancelled|taken back/i);
  expect(await world.evidence('type=cancellation.recorded')).toEqual([]);
  await world.pass(3 * SECOND);
  await guest.sayAndConfirm('charge 7');
  expect(made).toHaveLength(2);
});

test('it is still said to be changed once a refund that cancelled it has come back', async () => {
  let id = '';
  const handlers = {
    charge: handler({ run: ({ commandId }) => ((id = commandId!), done()) }),
    void: handler({ run: ({ endKey }) => (endKey(id, { changed: true }), done()) }),
    refund: effectHandler({
      prepare: () => done(),
      call: async () => ({ kind: 'succeeded' }),
      settle: ({ outcome, endKey }) => void (outcome === 'succeeded' && endKey(id)),
    }),
  };
  const refund = `commands: [{ id: room.refund, summary: Refund, phrases: [give back], handler: refund,
    idempotency: { class: I3, shield: [S1] }, effect: { provider: bank } }]`;
  const files = { 'hotel.yaml': REGISTRY, 'refund.yaml': refund };
  const world = await startWorld({ files, handlers });
  const guest = world.person();
  await guest.sayAndConfirm('charge 7');
  await guest.sayAndConfirm('void 7');
  const { commandId } = await guest.sayAndConfirm('give back');
  expect(await world.command(id)).toMatchObject({ reason: 'cancelled' });

  await world.admin.sayAndConfirm(`resolve ${commandId} failed`);
  expect(await world.command(id)).toMatchObject({ reason: 'changed_later' });
});

test("a change's key ends once what it changed has run again", async () => {
  const [made, moved]: [string[], string[]] = [[], []];
  const handlers = {
    charge: handler({ run: ({ commandId }) => (made.push(commandId!), done()) }),
    void: handler({
      run: ({ endKey }) => (
        moved.push(made.at(-1)!),
        endKey(made.at(-1)!, { changed: true }),
        done()
      ),
    }),
  };
  const world = await startWorld({ files: { 'hotel.yaml': REGISTRY }, handlers });
  const guest = world.person();
  await guest.sayAndConfirm('charge 7');
  const first = await guest.sayAndConfirm('void 7');
  expect((await guest.say('void 7')).commandId).toBe(first.commandId);
  await world.pass(3 * SECOND);
  await guest.sayAndConfirm('charge 7');
  await guest.sayAndConfirm('void 7');

  expect(moved).toEqual([made[0], made[1]]);
});

test.each([
  [{ changed: true }, 'changed_later'],
  [{ inPart: true }, 'cancelled_in_part'],
])('after %j and an undo that has come back, its reason is %s again', async (how, reason) => {
  let id = '';
  const handlers = {
    charge: handler({ run: ({ commandId }) => ((id = commandId!), done()) }),
    void: handler({ run: ({ endKey }) => (endKey(id, how), done()) }),
    refund: effectHandler({ prepare: () => done(), call: async () => ({ kind: 'succeeded' }) }),
  };
  const registry = `${REGISTRY}
  - { id: stay.book, summary: Book, phrases: [stay], handler: charge, undo: stay.refund }
  - { id: stay.refund, summary: Refund, phrases: [give back], handler: refund,
      idempotency: { class: I3, shield: [S1] }, effect: { provider: bank } }`;
  const world = await startWorld({ files: { 'hotel.yaml': registry }, handlers });
  const guest = world.person();
  await guest.sayAndConfirm('stay');
  await guest.sayAndConfirm('void 7');
  const { commandId } = await guest.sayAndConfirm(`undo ${id}`);
  await world.admin.sayAndConfirm(`resolve ${commandId} failed`);

  expect(await world.command(id)).toMatchObject({ state: 'executed', reason });
});
