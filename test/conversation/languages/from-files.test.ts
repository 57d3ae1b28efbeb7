import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { booked, BRAZILIAN, BRITON, titles } from '../../support/chat.ts';
import { startWorld } from '../../support/world.ts';

const GIFTS = `
commands:
  - id: gift.send
    summary: Send a gift
    phrases:
      en: ['gift {amount} to {who}']
      fr: ['offrir {amount} à {who}']
      id: ['hadiah {amount} untuk {who}', 'kado {amount} {who}']
      hi: ['{who} को {amount} उपहार']
      ar: ['هدية {amount} إلى {who}']
    args: { amount: { type: money, currency: USD }, who: { type: text } }
    handler: book
    reply: '{amount} → {who}'
`;
const TO_ADA = { amount: { currency: 'USD', minor: 15000000 }, who: 'Ada' };

const startGifts = (more = '') => startWorld({ files: { 'gifts.yaml': GIFTS + more } });

test("the manual's German and its rewording work as it says", async () => {
  const page = readFileSync(new URL('../../../docs/languages.md', import.meta.url), 'utf8');
  const blocks = [...page.matchAll(/```yaml\n(.*?)```/gs)].map(([, text], at) => [
    `manual-${at}.yaml`,
    text,
  ]);
  const world = await startWorld({ files: Object.fromEntries(blocks) });
  const ada = world.person(BRITON);

  const prompt = await ada.say('Gutschein 1.500 für Ada, bitte');
  expect(prompt.text).toMatch(
    /^\*Zu bestätigen\* · C-\w+\nGutschein ausstellen\ngutschein € 1.500,00 für Ada\n\nSende innerhalb von \d+ Minuten/,
  );
  expect(titles(prompt.buttons)).toEqual(['Bestätigen', 'Verwerfen']);
  expect((await ada.say('ja')).text).toContain('Ada hat € 1.500,00.');
  expect((await ada.say('voucher 1,500 for Ada')).text).toContain('was not repeated');
  expect(await booked(world)).toHaveLength(1);

  expect(titles((await ada.say('voucher 5 for Bo')).buttons)).toEqual(['Go ahead', 'Discard']);
  expect((await world.person(BRAZILIAN).say('zzz')).text).toBe(
    'Sorry, I did not get that. Send *help* for the menu.',
  );
  expect((await world.person(BRAZILIAN).say('hilfe')).text).toContain(
    'gutschein <amount> für <name>',
  );
});

test('one gift in five languages has one key', async () => {
  const world = await startGifts();
  const ada = world.person(BRITON);

  const { commandId } = await ada.say("Bonjour, offrir 150 000,00 à Ada s'il vous plaît");
  expect((await ada.say('oui merci')).text).toContain(`*Effectué* · ${commandId}`);
  for (const [typed, done] of [
    ['tolong hadiah 150rb untuk Ada ya', 'Selesai'],
    ['Ada को 1,50,000 उपहार।', 'हो गया'],
    ['هدية ١٥٠٬٠٠٠ إلى Ada، شكرا', 'تم'],
    ['gift 150,000 to Ada', 'Done'],
  ]) {
    await world.pass(61_000);
    expect((await ada.say(typed)).text).toContain(`*${done}* · ${commandId}`);
  }
  expect(await booked(world)).toEqual([TO_ADA]);
});

test("another language's yes confirms nothing and changes nobody's language", async () => {
  const world = await startGifts();
  const ada = world.person(BRITON);

  const { text } = await ada.say('gift 150,000 to Ada');
  const code = /confirm (\d+)/.exec(text)![1];
  for (const word of ['oui', 'ya', 'हाँ', 'نعم', `konfirmasi ${code}`]) await ada.say(word);
  expect(await booked(world)).toEqual([]);
  expect((await ada.say('status')).text).toContain('*To confirm*');

  expect((await ada.say('bantuan')).text).toContain('Ini yang bisa Anda lakukan.');
  expect((await ada.say('terima kasih ya')).text).toBe('Sama-sama.');
  expect((await ada.say('status')).text).toContain('*Perlu konfirmasi*');
  expect((await ada.say('ya')).text).toContain('*Selesai*');
});

test('a word of a language brings it up, unless it answers a question or a language was chosen', async () => {
  const world = await startGifts();
  const ada = world.person(BRITON);

  await ada.say('gift 5 to');
  expect((await ada.say('Aide')).text).toContain('gift $5.00 to Aide');
  await ada.say('no');
  for (const [word, opening] of [
    ['aide', 'Voici'],
    ['मदद', 'आप ये'],
    ['مساعدة', 'هذا ما'],
    ['help', 'Here is'],
  ])
    expect((await ada.say(word)).text).toMatch(new RegExp(`^${opening}`));

  expect((await ada.say('language français')).text).toBe('Je vous écrirai en français.');
  expect((await ada.say('bantuan')).text).toContain(
    'Aussi : en attente, historique, statut, langue <nom>',
  );
  await ada.say('offrir 5 à');
  expect((await ada.say('annuler')).text).toContain("j'abandonne");
});

test("a registry's own phrase and choice win over a shipped language's", async () => {
  const world = await startGifts(`
  - { id: aid.ask, summary: Aid, phrases: { en: [aide], fr: [historique] }, handler: book, confirm: none, reply: Aid is coming. }
  - id: course.join
    summary: Join a course
    phrases: { en: ['language {course}'] }
    args: { course: { type: enum, values: [french, german] } }
    handler: book
    confirm: none
    reply: Joined {course}.
`);
  const ada = world.person(BRITON);

  expect((await ada.say('aide')).text).toContain('Aid is coming.');
  expect((await ada.say('language french')).text).toContain('Joined french.');
  await ada.say('langue français');
  expect((await ada.say('historique')).text).toContain('Aid is coming.');
});

test('a multiplier or a second thought does not pass for part of a name', async () => {
  const world = await startGifts('    confirm: none\n');
  const ada = world.person(BRITON);

  for (const typed of ['kado 50 ribu Ada', 'offrir 5 à Ada non attends']) await ada.say(typed);

  expect(await booked(world)).not.toContainEqual(
    expect.objectContaining({ who: expect.stringMatching(/ribu|non/) }),
  );
  expect((await ada.say('offrir 150 000,00 à Ada')).text).toContain('*Effectué*');
});

test('in a registry whose language is Arabic, a number keeps its order and can be sent back', async () => {
  const world = await startWorld({ files: { 'gifts.yaml': `${GIFTS}language: ar` } });
  const ada = world.person(BRITON);

  expect((await ada.say('zzz')).text).toContain('أرسل *مساعدة*');
  const { text, commandId } = await ada.say('هدية 5 إلى 12-34');
  const spelt = text.split('\n')[2];
  expect(spelt).toBe('هدية USD 5.00 إلى \u200e12-34');
  expect((await ada.say(spelt)).commandId).toBe(commandId);
});

test('STOP and START are heard from anybody, and a request for a person in their own language', async () => {
  const world = await startGifts();
  const ada = world.person(BRITON);

  expect((await ada.say('berhenti')).text).toContain('Kirim *MULAI*');
  expect((await ada.say('शुरू')).text).toContain('संदेश चालू हैं');

  await ada.say('offrir 5 à Ada');
  expect((await ada.say('arrêtez svp')).text).toContain('*Abandonné*');
  expect((await ada.say('DÉSABONNER')).text).toContain('Je ne vous enverrai plus');
  expect((await ada.say('un conseiller svp')).text).toMatch(/^(Je suis un robot|J'ai demandé)/);
});
