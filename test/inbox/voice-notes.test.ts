import { expect, test } from '@jest/globals';
import { checkVoice } from '../../src/cli/subcommands/doctor/voice.ts';
import { en } from '../../src/conversation/languages/en.ts';
import { startTranscriber, voiceNoteOf } from '../../src/simulator/transcriber.ts';
import { gate } from '../support/until.ts';
import { afterTest, startWorld, type Options } from '../support/world.ts';

const always = () => true;

async function start(options: Options = {}) {
  const transcriber = await startTranscriber();
  const env = { ONCEWARD_VOICE_URL: `${transcriber.url}/v1`, ...options.env };
  const world = await startWorld({ ...options, env });
  afterTest(() => transcriber.close());
  return { world, transcriber, person: world.person() };
}

test('a spoken mutation asks first and shows what was heard, and only typing confirms it', async () => {
  const { world, transcriber, person } = await start();
  const prompt = await person.speak('Wire 25 to acme.');
  expect(prompt.text).toMatch(/^I heard: “Wire 25 to acme\.”\n\n\*To confirm\*/);
  expect(await person.redeliver()).toEqual([]);
  expect(transcriber.requests).toHaveLength(1);

  const [, code] = /confirm (\d{6})/.exec(prompt.text)!;
  const id = prompt.commandId;
  for (const words of ['Yes.', 'No', 'cancel', `confirm ${code}`, 'Confirm', `discard ${id}`]) {
    const { text } = await person.speak(words);
    expect([words, text.split('\n')[0]]).toEqual([words, en.chat.voiceNoAnswer]);
    expect(text).toContain(`*confirm ${code}*`);
  }
  expect((await world.command(id)).state).toBe('awaiting_confirmation');

  expect((await person.say(`confirm ${code}`)).text).toMatch(/Done/);
  expect((await person.say('wire 25 to acme')).commandId).toBe(id);
  expect(world.bank.payments).toHaveLength(1);
  const [accepted] = await world.evidence('type=command.accepted');
  expect(accepted.data.proposed_by).toBe('voice');
});

test('a spoken yes or approval moves nothing, and the typed one still does', async () => {
  const { world, person } = await start();
  const prompt = await person.speak('pay 25 to acme');
  expect((await person.speak('Yes.')).text).toContain(en.chat.voiceNoAnswer);
  expect((await world.admin.speak(`approve ${prompt.commandId}`)).text).toContain(
    en.chat.voiceNoAnswer,
  );
  expect(world.bank.payments).toEqual([]);
  await person.confirm(prompt);

  await person.speak('wire 26 to acme');
  await person.speak('Yes.');
  expect((await person.say('yes')).text).toMatch(/Done/);
});

test('a yes behind a note that could not be heard confirms no older prompt', async () => {
  const { world, person } = await start();
  const prompt = await person.speak('wire 25 to acme');
  expect((await person.speak('pay 30 to bolt '.repeat(40))).text).toBe(en.chat.voiceTooLong);
  await person.say('yes');
  expect(world.bank.payments).toEqual([]);
  expect((await person.confirm(prompt)).text).toMatch(/Done/);

  await person.say('wire 26');
  await person.speak('acme '.repeat(200));
  expect((await person.say('acme')).text).toMatch(/^\*To confirm/);
});

test('a spoken value of an argument is shown too, and what was heard is erased with the person', async () => {
  const { world, person } = await start();
  await person.say('wire 25');
  const prompt = await person.speak('Acme');
  expect(prompt.text).toMatch(/^I heard: “Acme”\n\n\*To confirm\*/);
  await person.tap(prompt.buttons[1]);

  const stored = () =>
    world.sql(`SELECT FROM onceward.inbox WHERE message::text LIKE '%Acme%'
      UNION ALL SELECT FROM onceward.outbox WHERE message::text LIKE '%I heard%'`);
  expect(await stored()).toHaveLength(2);
  const { actor_id } = (await world.command(prompt.commandId)).envelope;
  expect((await world.write(`/v1/actors/${actor_id}/erase`)).status).toBe(200);
  expect(await stored()).toEqual([]);
});

test('each failure and limit gets a plain reply', async () => {
  const { world, transcriber, person } = await start({ env: { ONCEWARD_VOICE_RATE: '4' } });
  const large = { ...voiceNoteOf(''), bytes: Buffer.alloc(1024 * 1024 + 1) };
  transcriber.faults.next(always, () => ({ status: 500, body: 'Oops' }));
  const replies = [
    await person.speak('help'),
    await person.speak('…'),
    await person.speak('la '.repeat(200)),
    ...(await person.exchange(person.composeMedia('audio', large))),
    await person.speak('help'),
    // With no id, as earlier releases stored every voice note.
    await person.say({ type: 'audio', audio: {} }),
  ];
  const { voiceFailed: failed, voiceTooLong: long, voiceTooMany, voice } = en.chat;
  expect(replies.slice(0, 5).map(({ text }) => text)).toEqual([
    failed,
    failed,
    long,
    long,
    voiceTooMany,
  ]);
  expect(replies[5].text).toContain(voice);
  expect(transcriber.requests).toHaveLength(3);

  await world.pass(3_600_000);
  expect((await person.speak('help')).text).toContain(en.list.help);
});

test('nobody is transcribed who may use no command', async () => {
  const { world, transcriber, person } = await start();
  const files = (await world.api('/v1/registry')).json.files;
  const only = 'roles: { guest: [] }\ndefault_role: guest';
  await world.publish(Object.fromEntries(Object.keys(files).map((name) => [name, only])));

  expect((await person.speak('help')).text).toBe(en.chat.voice);
  expect(transcriber.requests).toEqual([]);
});

test('while one replica transcribes a note, another leaves it alone', async () => {
  const { world, transcriber, person } = await start();
  const held = gate();
  transcriber.faults.next(always, (act) => held.pass().then(act));
  await person.deliver(person.composeMedia('audio', voiceNoteOf('help')));
  await held.reached;
  await (await world.replica()).workers.drain();
  held.open();
  await world.settle();

  expect(person.unread()).toHaveLength(1);
  expect(transcriber.requests).toHaveLength(1);
});

test('doctor tries the endpoint', async () => {
  const transcriber = await startTranscriber();
  afterTest(() => transcriber.close());
  const settings = { url: `${transcriber.url}/v1`, name: 'ears', key: 'k', timeoutMs: 20_000 };
  expect((await checkVoice(settings)).status).toBe('ok');
  expect(transcriber.requests[0].headers.authorization).toBe('Bearer k');
  expect((await checkVoice({ ...settings, url: transcriber.url })).detail).toMatch(/404/);
});
