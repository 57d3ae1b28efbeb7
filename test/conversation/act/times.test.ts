// Times, decimals, yes or no and `default: today`, through the service.
import { expect, test } from '@jest/globals';
import { done, handler } from '../../../src/index.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../../src/values/time.ts';
import { booked, BRAZILIAN, titles } from '../../support/chat.ts';
import { startWorld, type World } from '../../support/world.ts';

const CLINIC = `
commands:
  - &clinic
    id: visit.book
    summary: Book a visit
    phrases: { en: ['visit {at}'], pt-BR: ['consulta {at}'] }
    args: { at: { type: datetime, future: true } }
    confirm: none
    handler: book
    reply: 'See you on {at}.'
  - <<: *clinic
    id: visit.plan
    phrases: ['plan {at}']
    args: { at: { type: datetime, future: true, min: '09:00', max: '18:00' } }
    confirm: simple
    examples: [I would like to come in tomorrow at 10, can I see the doctor on Friday at 3pm]
    next: [{ label: Log it, command: sheet.log, args: { hours: 1, day: '{at.date}' } }]
  - <<: *clinic
    id: visit.ready
    phrases: ['ready']
    args: {}
    confirm: simple
    handler: ready
    reply: '{result.at.time} on {result.at.date}, {result.zone}'
  - <<: *clinic
    id: sheet.log
    phrases: ['log {hours}', 'log {hours} on {day}']
    args: { hours: { type: decimal, unit: h }, day: { type: date, default: today } }
    reply: '{hours} on {day}'
  - <<: *clinic
    id: parcel.post
    summary: Send a parcel
    phrases: ['post {item}']
    examples: [send a parcel, I want to send this parcel by post]
    args: { item: { type: id }, urgent: { type: boolean, label: Urgent } }
    reply: '{urgent}'
  - id: courier.call
    summary: Call a courier
    phrases: ['courier {at} {kg} {cold}']
    args: { at: { type: datetime }, kg: { type: decimal, decimals: 3 }, cold: { type: boolean } }
    confirm: none
    idempotency: { class: I3, shield: [S3] }
    http:
      provider: bank
      method: POST
      path: /payouts
      body:
        reference: '{effect_id}'
        to: '{at} {at.local} {at.date} {at.time}'
        cents: '{kg.number}'
        cold: '{cold}'
`;

const READY_AT = new Date('2031-07-04T19:30:00Z');
const ready = handler({
  facts: () => done({ from: READY_AT }),
  run: ({ timeZone }) => done({ at: READY_AT, zone: timeZone }),
});

const goTo = (world: World, time: string) => world.pass(Date.parse(time) - world.now().getTime());

/** New York's clocks go back in the night after Saturday, November 1, 2031. */
async function startClinic(time = '2031-11-01T12:00-04:00') {
  const env = { ONCEWARD_TIME_ZONE: 'America/New_York' };
  const world = await startWorld({ env, files: { 'clinic.yaml': CLINIC }, handlers: { ready } });
  await goTo(world, time);
  return world;
}

test('an hour that occurs twice is asked about, and each has a key of its own in chat and the API', async () => {
  const world = await startClinic();
  const patient = world.person();

  const question = await patient.say('visit tomorrow at 1:30am');
  expect(question.text).toContain('The clocks go back that day');
  expect(titles(question.rows)).toEqual(['Sun 2 Nov 1:30 AM (1)', 'Sun 2 Nov 1:30 AM (2)']);
  const prompt = await patient.pick(question.rows[1]);
  const shown = 'Sunday, November 2, 2031 at 1:30 AM (after the clocks change)';
  expect(prompt.text).toContain(`visit ${shown}`);
  await patient.confirm(prompt);

  expect((await patient.say(`visit ${shown}`)).commandId).toBe(prompt.commandId);
  const send = (at: string) =>
    world.write('/v1/commands', { command: 'visit.book', actor_id: patient.number, args: { at } });
  expect((await send('2031-11-02T12:00:00+05:30')).json).toMatchObject({
    command_id: prompt.commandId,
    replay: true,
  });
  expect((await send('2031-11-02T01:30')).json.detail).toContain('occurs twice');
  await send('2031-11-02T01:30-04:00');
  expect(await booked(world)).toEqual([
    { at: '2031-11-02T06:30:00Z' },
    { at: '2031-11-02T05:30:00Z' },
  ]);
});

test('a day or a time alone is kept while the rest is asked for', async () => {
  const world = await startClinic();
  const [patient, paciente] = [world.person(), world.person(BRAZILIAN)];

  expect((await patient.say('visit March 14, 2032')).text).toMatch(
    /still needs a time.\nWhat time\?/,
  );
  expect((await patient.say('2:30am')).text).toContain('The clocks go forward that day');
  await patient.say('soonish');
  expect((await patient.say('3:30')).rows).toHaveLength(2);
  expect((await patient.say('pm')).text).toContain('Sunday, March 14, 2032 at 3:30 PM');

  expect(titles((await paciente.say('consulta às 15h')).rows)).toEqual([
    'sáb 1 nov 15:00',
    'dom 2 nov 15:00',
  ]);
  expect((await paciente.say('no dia 20 de novembro')).text).toContain(
    'consulta quinta-feira, 20 de novembro de 2031 às 15:00',
  );
});

test('a time that has passed runs nothing, though a late resend still gets its first outcome', async () => {
  const world = await startClinic('2031-11-01T14:55-04:00');
  const [early, slow] = [world.person(), world.person()];
  const first = await early.sayAndConfirm('plan today at 3');
  await world.pass(3 * MINUTE);
  const prompt = await slow.say('plan today at 3');
  await world.pass(3 * MINUTE);

  expect((await slow.confirm(prompt)).text).toContain('That time has passed');
  expect((await slow.say('plan today at 3')).text).toContain('has already passed');
  expect((await slow.say('8pm')).text).toContain('from 9:00 AM to 6:00 PM');
  expect((await early.say('plan today at 3pm')).commandId).toBe(first.commandId);
  expect((await early.say('again')).text).toContain('That time has passed');
  const send = (actor_id: string, at = '2031-11-01T19:00:00Z') =>
    world.write('/v1/commands', { command: 'visit.plan', actor_id, args: { at } });
  expect((await send(early.number)).json).toMatchObject({ state: 'executed', replay: true });
  expect((await send(slow.number)).json).toMatchObject({
    state: 'rejected',
    reason: 'time_passed',
  });
  expect((await send(slow.number, '2031-11-05T03:00:00Z')).json.problems).toMatchObject([
    { problem: 'outside_hours' },
  ]);
  expect(await booked(world)).toHaveLength(1);
});

test("facts, results and requests have instants in the tenant's zone", async () => {
  const world = await startClinic();
  const patient = world.person();

  const prompt = await patient.say('ready');
  expect(prompt.text).toContain('from: Friday, July 4, 2031 at 3:30 PM');
  expect((await patient.confirm(prompt)).text).toContain(
    '3:30 PM on Friday, July 4, 2031, America/New_York',
  );

  await patient.say('courier today at 11pm 12.000 no');
  expect(await world.sql("SELECT request->'body' AS body FROM onceward.effects")).toMatchObject([
    {
      body: {
        to: '2031-11-02T03:00:00Z 2031-11-01T23:00:00-04:00 2031-11-01 23:00',
        cents: 12,
        cold: false,
      },
    },
  ]);
});

test('a default of today is the day on which the command was written', async () => {
  const world = await startClinic('2031-10-30T23:58-04:00');
  const [nurse, slow, system] = [world.person(), world.person(), world.person()];
  const body = { command: 'sheet.log', actor_id: system.number, args: { hours: 1.5 } };
  const send = () => world.write('/v1/commands', body, { 'idempotency-key': 'once' });
  await system.say('help');
  const sent = await send();
  const first = await nurse.say('log 7,50');
  expect((await nurse.say('log 7.5 hours on Oct 30, 2031')).commandId).toBe(first.commandId);
  const late = nurse.compose('log 7.5');
  await slow.say('log');
  await world.pass(3 * MINUTE);

  await nurse.deliver(late);
  expect((await nurse.next()).commandId).toBe(first.commandId);
  expect((await send()).json).toMatchObject({ command_id: sent.json.command_id, replay: true });
  await slow.sayAndConfirm('2');
  expect((await nurse.say('again')).text).toContain('on October 30, 2031');
  const resent = await nurse.say('log 7.5');
  expect(resent.text).toMatch(/on October 31, 2031[^]*just past midnight/);
  await world.pass(DAY + HOUR);
  await nurse.say('log 1');

  expect(await booked(world)).toEqual([
    { hours: '1.5', day: '2031-10-30' },
    { hours: '7.5', day: '2031-10-30' },
    { hours: '2', day: '2031-10-30' },
    { hours: '1', day: '2031-11-01' },
  ]);
});

test.each([
  ['yes', true],
  ['no', false],
])('a %s answers its own question, and no prompt before or after it', async (word, urgent) => {
  const world = await startClinic();
  const clerk = world.person();
  const older = await clerk.say('plan tomorrow at 3');
  const question = await clerk.say('post box');
  expect([question.text, titles(question.rows), question.buttons]).toEqual([
    'Urgent: yes or no?',
    ['yes', 'no'],
    [],
  ]);

  const [answer, habit] = [clerk.compose(word), clerk.compose(word)];
  await world.pass(2 * SECOND);
  await clerk.deliver(answer);
  const prompt = await clerk.next(/Urgent: /);
  await clerk.deliver(habit);
  await world.settle();

  expect(await booked(world)).toEqual([]);
  await clerk.confirm(prompt);
  await clerk.confirm(older);
  expect(await booked(world)).toEqual([{ item: 'BOX', urgent }, { at: '2031-11-02T20:00:00Z' }]);
});

test('a question of yes or no is left with discard, and the API takes JSON booleans', async () => {
  const world = await startClinic();
  const clerk = world.person();
  await clerk.say('post box');

  expect((await clerk.say('confirm')).text).toContain('To drop this, send *discard*');
  expect((await clerk.say('no idea')).rows).toHaveLength(2);
  await clerk.say('discard');
  await clerk.say('yes');
  const send = (urgent: unknown) =>
    world.write('/v1/commands', {
      command: 'parcel.post',
      actor_id: clerk.number,
      args: { item: 'box', urgent },
    });
  expect((await send(0)).json.detail).toBe('args.urgent: give true or false');
  await send(false);
  expect(await booked(world)).toEqual([{ item: 'BOX', urgent: false }]);
});

test("free wording has the phrase's key, and a boolean that it only mentions is asked for", async () => {
  const world = await startClinic();
  const patient = world.person();

  const done = await patient.sayAndConfirm(
    'tomorrow I would like to see the doctor at half past three',
  );
  expect((await patient.say('plan tomorrow 15:30')).commandId).toBe(done.commandId);
  expect((await patient.tap(done.buttons[0] ?? done.rows[0])).text).toContain('November 2, 2031');

  const question = await patient.say('I want to send a parcel that is rather urgent');
  expect(question.text).toBe('*Send a parcel*\nUrgent: yes or no?\nTo drop this, send *discard*');
  const { json } = await world.api('/v1/registry/try', {
    body: { text: 'I want to send a parcel, urgent: no' },
  });
  expect(json.reading).toMatchObject({ starts: 'parcel.post', args: { urgent: false } });
});
