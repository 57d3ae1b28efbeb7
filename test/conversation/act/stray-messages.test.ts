import { describe, expect, test } from '@jest/globals';
import { HOUR, SECOND } from '../../../src/values/time.ts';
import { booked, FORWARDED, paid } from '../../support/chat.ts';
import { startWorld } from '../../support/world.ts';

const ORIGINAL = { id: 'wamid.original' };
const DELETION = { type: 'revoke', revoke: { original_message_id: ORIGINAL.id } };
const editTo = (body: string) => ({
  type: 'edit',
  edit: { original_message_id: ORIGINAL.id, message: { type: 'text', text: { body } } },
});

test('an old command asks first and says why, though it would not have asked at all', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const old = clerk.compose('wire 25 to acme');
  await world.pass(HOUR);

  const [prompt] = await clerk.exchange(old);
  expect(prompt.text).toContain('I am asking because your message is over 10 minutes old.');
  expect(paid(world)).toEqual([]);

  await clerk.say('yes');
  expect(paid(world)).toEqual([['ACME', 2500]]);
});

test('a forwarded command asks first, and a forwarded answer does not count', async () => {
  const world = await startWorld();
  const clerk = world.person();

  const prompt = await clerk.say('wire 25 to acme', FORWARDED);
  expect(prompt.text).toContain('I am asking because your message was forwarded.');
  for (const answer of ['yes', 'no', /confirm \d+/.exec(prompt.text)![0]])
    expect((await clerk.say(answer, FORWARDED)).text).toMatch(/^A forwarded answer does not count/);
  expect(paid(world)).toEqual([]);

  await clerk.say('yes');
  expect(paid(world)).toEqual([['ACME', 2500]]);
});

describe.each([
  {
    change: 'editing',
    content: editTo('wire 99 to acme'),
    remark: /Editing a message does not change/,
  },
  { change: 'deleting', content: DELETION, remark: /Deleting a message does not undo/ },
])('$change a message', ({ content, remark }) => {
  test('takes back a command that was only being asked about', async () => {
    const world = await startWorld();
    const clerk = world.person();
    const prompt = await clerk.say('pay 25 to acme', ORIGINAL);

    expect((await clerk.say(content)).text).toContain(`*Discarded* · ${prompt.commandId}`);
    expect((await clerk.confirm(prompt)).text).toContain('*Discarded*');
    expect(paid(world)).toEqual([]);
  });

  test('leaves a payment as it was made, and says so', async () => {
    const world = await startWorld();
    const clerk = world.person();
    await clerk.say('wire 25 to acme', ORIGINAL);

    expect((await clerk.say(content)).text).toMatch(remark);
    expect(paid(world)).toEqual([['ACME', 2500]]);
  });
});

test('a message that is edited into a command does not run', async () => {
  const world = await startWorld();
  const clerk = world.person();
  await clerk.say('wrie 25 to acme', ORIGINAL);

  expect((await clerk.say(editTo('wire 25 to acme'))).text).toMatch(
    /^I do not act on edited messages/,
  );
  expect(paid(world)).toEqual([]);
});

test('a yes or no that is older than the prompt does not answer it', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const earlier = [clerk.compose('yes'), clerk.compose('no')];
  await world.pass(5 * SECOND);
  const { commandId } = await clerk.say('ask rent');

  for (const answer of earlier)
    expect((await clerk.exchange(answer))[0].text).toContain(
      `You wrote that before I asked about ${commandId}`,
    );
  expect(await booked(world)).toEqual([]);

  await clerk.say('yes');
  expect(await booked(world)).toEqual([{ item: 'RENT' }]);
});

test('with two prompts open, yes answers the last, and each button answers its own', async () => {
  const world = await startWorld();
  const clerk = world.person();
  const rent = await clerk.say('ask rent');
  await clerk.say('ask wages');

  expect((await clerk.say('yes')).text).toMatch(/Booked WAGES/);
  expect((await clerk.say('yes')).text).toMatch(/Still waiting[^]*ask RENT/);
  expect(await booked(world)).toEqual([{ item: 'WAGES' }]);

  await clerk.confirm(rent);
  expect(await booked(world)).toEqual([{ item: 'WAGES' }, { item: 'RENT' }]);
});
