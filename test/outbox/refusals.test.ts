import { describe, expect, test } from '@jest/globals';
import { graphError } from '../../src/simulator/meta.ts';
import { MINUTE, SECOND } from '../../src/values/time.ts';
import { alerts, isTo, items, refuse, replyStates, tries, write } from '../support/traffic.ts';
import { startWorld } from '../support/world.ts';

describe.each(['at once', 'in a later status'])('an error that Meta gives %s', (when) => {
  /** The clock stands still but for `pass`, so that a wait of a second cannot run out by itself. */
  async function start() {
    const world = await startWorld({ start: false });
    const { workers } = await world.replica();
    let now = world.now().getTime();
    workers.engine.clock.now = () => new Date(now);
    const pass = (milliseconds: number) => ((now += milliseconds), world.pass(milliseconds));
    const [clerk, other] = [world.person(), world.person()];

    /** Makes the send that `act` brings about fail. */
    async function failing(
      code: number,
      act: () => Promise<unknown> = () => write(clerk, 'book rent'),
    ) {
      if (when === 'at once') world.meta.faults.next(isTo(clerk), () => graphError(code));
      await act();
      if (when === 'at once') return;
      await world.meta.reportStatus(clerk.received().at(-1)!, 'failed', code);
      clerk.unread();
      await world.settle();
    }
    return { world, clerk, other, pass, failing };
  }

  test.each([
    [130429, 0],
    [190, 1],
    [133010, 1],
  ])('%i stops the number for a while, with %i alerts', async (code, count) => {
    const { world, clerk, other, pass, failing } = await start();
    await failing(code);
    expect(await write(other, 'book tea')).toEqual([]);
    await pass(2 * SECOND);

    expect(items([...clerk.unread(), ...other.unread()])).toEqual(['RENT', 'TEA']);
    expect(await alerts(world)).toEqual(Array(count).fill('whatsapp_refuses'));
  });

  test('131056 stops that person alone, for six seconds', async () => {
    const { clerk, other, pass, failing } = await start();
    await failing(131056);
    expect(items(await write(other, 'book tea'))).toEqual(['TEA']);
    await pass(5 * SECOND);
    expect(await write(clerk, 'book more')).toEqual([]);
    await pass(SECOND);

    expect(items(clerk.unread())).toEqual(['RENT', 'MORE']);
  });

  test('an outage loses no reply, and a long one calls the operator', async () => {
    const { world, clerk, pass, failing } = await start();
    await failing(131000);
    for (let more = 0; more < 19; more++) await failing(131000, () => pass(MINUTE));
    await pass(MINUTE);

    expect(items(clerk.unread())).toEqual(['RENT']);
    expect(await alerts(world)).toEqual(['whatsapp_refuses']);
  });

  test.each([999_999, 131047])('an outage uses up none of the tries after %i', async (code) => {
    const { clerk, pass, failing } = await start();
    await failing(131000);
    for (const next of [131000, 131000, 131000, 131000, code])
      await failing(next, () => pass(MINUTE));
    await pass(MINUTE);

    expect(items(clerk.unread())).toEqual(['RENT']);
  });

  test('a code that we do not know is tried six times', async () => {
    const { world, clerk, pass, failing } = await start();
    await failing(999_999);
    for (let more = 0; more < 5; more++) await failing(999_999, () => pass(MINUTE));
    await pass(MINUTE);

    expect(tries(world, clerk)).toBe(6);
    expect(await replyStates(world)).toEqual(['failed']);
  });

  test('131047 just after the person wrote is tried again', async () => {
    const { clerk, pass, failing } = await start();
    await failing(131047);
    await pass(2 * SECOND);

    expect(items(clerk.unread())).toEqual(['RENT']);
  });

  test('131047 that goes on keeps the reply until the person writes', async () => {
    const { world, clerk, pass, failing } = await start();
    await failing(131047);
    for (let more = 0; more < 3; more++) await failing(131047, () => pass(MINUTE));
    await pass(MINUTE);

    expect([tries(world, clerk), await replyStates(world)]).toEqual([4, ['held']]);
    expect(items(await write(clerk, 'book tea'))).toEqual(['RENT', 'TEA']);
  });

  test('131026 gives up on that reply, with an alert that names its command, and the next one goes', async () => {
    const { world, clerk, pass, failing } = await start();
    await failing(131026);
    await pass(MINUTE);

    expect(items(await write(clerk, 'book tea'))).toEqual(['TEA']);
    expect(await replyStates(world)).toEqual(['failed', 'sent']);
    const [{ command_id }] = await world.evidence('type=execution.executed&order=asc');
    expect(await world.evidence('type=alert.raised')).toMatchObject([
      { command_id, data: { alert: 'reply_undeliverable' } },
    ]);
  });
});

test('code 1 is a bad request while other replies get through, and holds up its person only briefly', async () => {
  const world = await startWorld();
  const [clerk, other] = [world.person(), world.person()];
  world.meta.faults.always(
    ({ body }) => JSON.stringify(body).includes('RENT'),
    () => graphError(1),
  );
  await write(clerk, 'book rent');
  await write(clerk, 'book tea');

  for (let round = 0; round < 16; round++) {
    await write(other, 'help');
    await world.pass(8 * SECOND);
  }

  expect(items(clerk.unread())).toEqual(['TEA']);
  expect(await alerts(world)).toEqual(['reply_undeliverable']);
});

test('a token that has lost the number keeps the reply, and the log has what Meta said', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const error = {
    code: 100,
    error_subcode: 33,
    error_data: { details: 'No access for +1 202 555 1000' },
    fbtrace_id: 'AbC1',
  };
  world.meta.faults.next(isTo(clerk), () => ({ status: 400, body: { error } }));

  await write(clerk, 'book rent');
  await world.pass(MINUTE);

  expect(items(clerk.unread())).toEqual(['RENT']);
  expect(await alerts(world)).toEqual(['whatsapp_refuses']);
  expect(world.logged).toContainEqual(
    expect.objectContaining({ subcode: 33, details: 'No access for +…', fbtrace_id: 'AbC1' }),
  );
});

test('an error that comes in a webhook of its own is logged, and one about the account alerts', async () => {
  const world = await startWorld();

  await world.meta.post(world.meta.envelope({ errors: [{ code: 131031, title: 'Locked' }] }));

  expect(world.logged).toContainEqual(expect.objectContaining({ code: 131031, details: 'Locked' }));
  expect(await alerts(world)).toEqual(['whatsapp_refuses']);
});

test('a test number reaches an Argentine under the form that its list has', async () => {
  const world = await startWorld();
  const buyer = world.person({ phone: '+5491123456789' });
  refuse(world, buyer, 131030);
  world.meta.faults.always(
    ({ body }) => (body as { to: string }).to === '+541123456789',
    () => ({ status: 200, body: { messages: [{ id: 'wamid.listed' }] } }),
  );

  await write(buyer, 'book rent');

  expect(await world.sql('SELECT state, message_id FROM onceward.outbox')).toEqual([
    { state: 'sent', message_id: 'wamid.listed' },
  ]);
});
