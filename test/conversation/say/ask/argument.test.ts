import { expect, test } from '@jest/globals';
import { HOUR, MINUTE, SECOND } from '../../../../src/values/time.ts';
import { booked, paid, startDiary, titles } from '../../../support/chat.ts';
import { startWorld } from '../../../support/world.ts';

const OVER = /^That question is no longer open, so I did nothing/;

test('few choices are buttons, more are a list, and the result is confirmed before it runs', async () => {
  const world = await startDiary();
  const clerk = world.person();

  const size = await clerk.say('paint');
  expect([size.text, titles(size.buttons)]).toEqual(['Which size?', ['small', 'large']]);
  const colour = await clerk.tap(size.buttons[1]);
  expect(titles(colour.rows)).toEqual(['red', 'green', 'blue', 'white']);
  const prompt = await clerk.pick(colour.rows[2]);
  expect(prompt.text).toContain(
    'paint large blue\n\nPlease check that I put this together correctly.',
  );
  expect(await booked(world)).toEqual([]);

  await clerk.say('yes');
  expect((await clerk.say('paint large blue')).commandId).toBe(prompt.commandId);
  expect(await booked(world)).toEqual([{ size: 'large', colour: 'blue' }]);
});

test('a question, its earlier answers and the note survive a restart', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('wire note: March rent');
  expect((await clerk.say('25,50')).text).toBe('Which supplier?');

  await world.service.stop();
  await world.replica();
  const prompt = await clerk.say('acme');

  expect(prompt.text).toContain('wire $25.50 to ACME\nNote: March rent');
  await clerk.confirm(prompt);
  expect(paid(world)).toEqual([['ACME', 2550]]);
});

test('a question is open for ten minutes', async () => {
  const world = await startDiary();
  const clerk = world.person();
  await clerk.say('paint');

  await world.pass(9 * MINUTE);
  const colour = await clerk.say('small');
  await world.pass(10 * MINUTE);

  expect((await clerk.pick(colour.rows[0])).text).toMatch(OVER);
  expect((await clerk.say('red')).text).toMatch(/^I did not understand that, so I did nothing/);
  expect(await booked(world)).toEqual([]);
});

test('the question to a message that came hours late can still be answered', async () => {
  const world = await startDiary();
  const clerk = world.person();
  const late = clerk.compose('paint small');
  await world.pass(3 * HOUR);

  const [colour] = await clerk.exchange(late);

  expect((await clerk.pick(colour.rows[0])).text).toMatch(/^\*To confirm\*[^]*paint small red/);
});

test('a question gives way to a new command', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('wire 25 to');

  await clerk.say('book rent');

  expect((await clerk.say('acme')).text).toMatch(/^I did not understand that/);
  expect(await booked(world)).toEqual([{ item: 'RENT' }]);
  expect(paid(world)).toEqual([]);
});

test('the buttons of an earlier question do nothing, and leave the present one open', async () => {
  const world = await startDiary();
  const clerk = world.person();
  const size = await clerk.say('paint');
  await clerk.tap(size.buttons[0]);

  expect((await clerk.tap(size.buttons[1])).text).toMatch(OVER);
  expect((await clerk.say('white')).text).toContain('paint small white');
});

test('an answer that does not fit is asked for again, with the way out', async () => {
  const world = await startDiary();
  const clerk = world.person();
  await clerk.say('paint');

  expect((await clerk.say('huge')).text).toBe(
    'I could not read “huge”.\nWhich size?\nTo drop this, send *no*',
  );
  const again = await clerk.say('??');
  expect(again.text).toBe('Which size?\nTo drop this, send *no*');
  expect((await clerk.say('no')).text).toBe('All right, I dropped that. Nothing was done.');
  expect((await clerk.tap(again.buttons[0])).text).toMatch(OVER);
});

test('messages written before a question neither answer it nor close it', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const earlier = [clerk.compose('globex'), clerk.compose('no')];
  await world.pass(5 * SECOND);
  await clerk.say('wire 25 to');

  for (const message of earlier) await clerk.exchange(message);

  expect((await clerk.say('acme')).text).toContain('wire $25.00 to ACME');
});

test('free text may begin like a command, even one of another language', async () => {
  const world = await startDiary();
  const clerk = world.person();
  await clerk.say('memo');

  expect((await clerk.say('visitar o cliente')).text).toMatch(
    /^\*To confirm\*[^]*memo visitar o cliente/,
  );
});

test('nobody is questioned about a command that they may not use', async () => {
  const world = await startWorld();

  expect((await world.person().say('open')).text).toMatch(/^You are not allowed to do this/);
});
