import { expect, test } from '@jest/globals';
import { done, handler, refuse, type Call, type Handler } from '../../../src/index.ts';
import { MINUTE } from '../../../src/values/time.ts';
import { gate, until } from '../../support/until.ts';
import { startWorld, type World } from '../../support/world.ts';

const INSERT = `INSERT INTO entries (args) VALUES ('{}')`;
const rows = async (world: World) => (await world.sql('SELECT FROM entries')).length;
const withHandler = (book: Handler) => startWorld({ handlers: { book } });

test('a handler gets canonical arguments, the note and the actor', async () => {
  let seen: Call | undefined;
  const world = await withHandler(handler({ run: (call) => ((seen = call), done()) }));
  const { commandId } = await world.person().say('set Heat to 04 note: too  cold');

  expect(seen).toMatchObject({
    args: { item: 'HEAT', level: 4 },
    note: 'too cold',
    commandId,
    tenantId: 'default',
    actor: { roles: ['clerk'] },
  });
  expect([seen!.actor.can('entries:write'), seen!.actor.can('vault:open')]).toEqual([true, false]);
  expect(Object.isFrozen(seen!.args)).toBe(true);
  await expect(seen!.db.query(INSERT)).rejects.toThrow('turn is over');
});

test('a helper that goes on after its handler was committed raises an alert for that command', async () => {
  const resumes: (() => void)[] = [];
  const helper = async ({ db }: Call) => {
    await db.query(INSERT);
    await new Promise<void>((resume) => resumes.push(resume));
    await db.query(INSERT);
  };
  const run = async (call: Call) => {
    helper(call).catch(() => {});
    await call.db.query('SELECT');
    return call.args.item === 'RENT' ? done() : refuse('not_today');
  };
  const world = await withHandler(handler({ run }));
  const clerk = world.person();
  await clerk.say('book tea');
  const { commandId } = await clerk.say('book rent');

  for (const resume of resumes) resume();
  const raised = () => world.evidence('type=alert.raised');
  await until('an alert', async () => (await raised()).length > 0);
  expect(await raised()).toMatchObject([
    { command_id: commandId, data: { alert: 'handler_unfinished' } },
  ]);
  expect(await rows(world)).toBe(1);
});

test('a read may answer without a query that it started, unless it has a check', async () => {
  const run = async ({ db }: Call) =>
    done(await Promise.race([db.query('SELECT'), Promise.resolve('cached')]));
  const read = (name: string) =>
    `  - { id: ${name}.show, summary: Show, phrases: [${name}], idempotency: { class: I0 }, handler: ${name}, reply: '{result}' }`;
  const world = await startWorld({
    files: { 'reads.yaml': ['commands:', read('news'), read('secrets')].join('\n') },
    handlers: { news: handler({ run }), secrets: handler({ run, check: () => undefined }) },
  });
  const clerk = world.person();

  expect((await clerk.say('news')).text).toBe('cached');
  expect((await clerk.say('secrets')).text).not.toContain('cached');
});

test.each([
  ['refuse', 'rejected', 'not_today', 'It was refused: not today.'],
  ['throw', 'failed', 'handler_error', 'Something went wrong on our side.'],
])(
  'what a handler wrote is rolled back if it goes on to %s',
  async (item, status, reason, words) => {
    const world = await startWorld();
    const clerk = world.person();
    const reply = await clerk.say(`book ${item}`);

    expect(reply.text).toContain(words);
    expect(reply.text).not.toContain('broke');
    expect(await world.command(reply.commandId)).toMatchObject({ status, reason });
    expect(await world.evidence(`type=execution.${status}`)).toMatchObject([{ data: { reason } }]);
    expect(await rows(world)).toBe(0);
    expect((await clerk.say('book rent')).text).toContain('Booked RENT');
  },
);

test.each<[string, Handler['run']]>([
  [
    'swallows a failed query',
    ({ db }) =>
      db
        .query(INSERT)
        .then(() => db.query('SELECT 1 / 0').catch(() => []))
        .then(() => done()),
  ],
  [
    'commits by itself',
    ({ db }) =>
      db
        .query(INSERT)
        .then(() => db.query('COMMIT'))
        .then(() => done()),
  ],
  [
    'commits behind a comment',
    ({ db }) =>
      db
        .query(INSERT)
        .then(() => db.query('/* saved */ COMMIT -- now'))
        .then(() => done()),
  ],
  [
    'commits and chains',
    ({ db }) =>
      db
        .query(INSERT)
        .then(() => db.query('COMMIT AND CHAIN'))
        .then(() => done()),
  ],
  [
    "commits with one of pg's query objects",
    ({ db }) =>
      db
        .query(INSERT)
        .then(() => db.query({ text: 'COMMIT' } as never))
        .then(() => done()),
  ],
  ['returns no verdict', ({ db }) => db.query(INSERT) as never],
  ['gives a sentence as its reason', ({ db }) => db.query(INSERT).then(() => refuse('Sorry, Ana'))],
])('a handler that %s has failed, and leaves nothing', async (_, run) => {
  const world = await withHandler({ run });
  const { commandId } = await world.person().say('book rent');

  expect(await world.command(commandId)).toMatchObject({
    status: 'failed',
    reason: 'handler_error',
  });
  expect(await rows(world)).toBe(0);
});

test('a forgotten await and a deferred constraint each fail their command, and are named in the log', async () => {
  const world = await withHandler({
    async run({ db, args }) {
      const twice = async () => [await db.query(INSERT), await db.query(INSERT)];
      if (args.item === 'FORGOTTEN') twice();
      else await twice();
      return done({ entry: 1 });
    },
  });
  await world.sql('ALTER TABLE entries ADD UNIQUE (args) DEFERRABLE INITIALLY DEFERRED');
  const clerk = world.person();
  for (const item of ['forgotten', 'deferred'])
    expect((await clerk.say(`book ${item}`)).text).toContain('Nothing was changed');

  expect(await rows(world)).toBe(0);
  expect(world.logged.filter(({ command }) => command === 'entry.book')).toMatchObject([
    { err: { message: expect.stringContaining('An await is missing') } },
    { err: { message: expect.stringContaining('entries_args_key') } },
  ]);
});

test('a result that PostgreSQL would refuse or reorder still replays', async () => {
  const entry = {
    text: 'a\0b\ud800',
    toJSON: 1,
    zz: 10n,
    a: new Date(0),
    big: 1e21,
    missing: undefined,
  };
  const world = await withHandler({ run: () => done({ entry }) });
  const clerk = world.person();
  const { commandId } = await clerk.say('book rent');

  expect((await clerk.say('book rent')).text).toContain('already done');
  expect((await world.command(commandId)).result.entry).toEqual({
    text: 'a\ufffdb\ufffd',
    to_json: 1,
    zz: '10',
    a: '1970-01-01T00:00:00.000Z',
    big: 1e21,
  });
});

test('a check that refuses takes no key, and hides an outcome that is not for this reader', async () => {
  let allowed = false;
  const world = await withHandler({
    check: () => (allowed ? undefined : refuse('not_yours')),
    run: () => done({ entry: 'secret' }),
  });
  const clerk = world.person();

  expect((await clerk.say('book rent')).text).toContain('not yours');
  allowed = true;
  expect((await clerk.say('book rent')).text).toContain('secret');
  allowed = false;
  expect((await clerk.say('book rent')).text).not.toContain('secret');
});

test('a check and an I0 handler cannot write', async () => {
  const writes = ({ db }: Call) => db.query(INSERT).then(() => undefined);
  const world = await startWorld({
    files: {
      'peek.yaml':
        'commands: [{ id: entry.peek, summary: Peek, phrases: [peek], idempotency: { class: I0 }, handler: peek }]',
    },
    handlers: {
      book: { check: writes, run: () => done() },
      peek: { run: (call: Call) => writes(call).then(() => done()) },
    },
  });
  const clerk = world.person();

  expect((await clerk.say('book rent')).text).toContain('went wrong');
  expect((await clerk.say('peek')).text).toContain('could not get that');
  expect(await rows(world)).toBe(0);
});

test('a check whose values are no list has failed, and leaves the turn able to write', async () => {
  const world = await withHandler({
    check: ({ db }) => db.query('SELECT $1', 7 as never).then(() => undefined),
    run: () => done(),
  });

  expect((await world.person().say('book rent')).text).toContain('went wrong');
});

test('an END in a DO block or a string does not end the transaction, and is let through', async () => {
  const world = await withHandler({
    async run({ db }) {
      await db.query(`DO $$ BEGIN ${INSERT}; END; $$`);
      return done((await db.query(`SELECT 'begin; end;' AS entry`))[0]);
    },
  });

  expect((await world.person().say('book rent')).text).toContain('begin; end;');
  expect(await rows(world)).toBe(1);
});

test('a deadlock between two handlers repeats a turn, and each runs once', async () => {
  const holding = { ONE: gate(), TWO: gate() };
  const world = await withHandler({
    async run({ db, args }) {
      const [own, other] = args.item === 'ONE' ? [1, 2] : [2, 1];
      await db.query('SELECT pg_advisory_xact_lock($1)', [own]);
      await holding[args.item as 'ONE'].pass();
      await db.query('SELECT pg_advisory_xact_lock($1)', [other]);
      await db.query(INSERT);
      return done({ entry: own });
    },
  });
  const [first, second] = [world.person(), world.person()];
  await Promise.all([
    first.send('book one'),
    second.send('book two'),
    holding.ONE.reached,
    holding.TWO.reached,
  ]);
  for (const each of Object.values(holding)) each.open();
  await world.settle();

  expect([...first.unread(), ...second.unread()].map(({ text }) => text)).toEqual([
    expect.stringContaining('entry 1'),
    expect.stringContaining('entry 2'),
  ]);
  expect(await rows(world)).toBe(2);
});

test('a connection that is lost in a handler repeats the turn, and is no failure of the command', async () => {
  let tries = 0;
  const world = await withHandler({
    async run({ db }) {
      await db.query(INSERT);
      if (++tries === 1) await db.query('SELECT pg_terminate_backend(pg_backend_pid())');
      return done({ entry: tries });
    },
  });
  const clerk = world.person();
  await clerk.exchange(clerk.compose('book rent'));
  await world.pass(MINUTE);

  expect(clerk.received().map(({ text }) => text)).toEqual([expect.stringContaining('entry 2')]);
  expect(await rows(world)).toBe(1);
});

test('a message that keeps failing is parked with an alert, and its conversation moves on', async () => {
  const world = await withHandler({
    async run({ db, args }) {
      if (args.item === 'TAKEN') await db.query('DO $$ BEGIN RAISE serialization_failure; END $$');
      return done({ entry: 1 });
    },
  });
  await world.admin.say('help');
  const clerk = world.person();
  await clerk.send('book taken');
  expect(await clerk.exchange(clerk.compose('book rent'))).toEqual([]);
  for (let minute = 0; minute < 4; minute++) await world.pass(MINUTE);

  expect(clerk.unread().map(({ text }) => text)).toEqual([
    expect.stringContaining('could not handle your message “book taken”'),
    expect.stringContaining('Booked RENT'),
  ]);
  expect(world.admin.unread()).toMatchObject([{ text: expect.stringContaining('set aside') }]);
  expect(await world.evidence('type=alert.raised')).toMatchObject([
    { data: { alert: 'message_parked' } },
  ]);
});
