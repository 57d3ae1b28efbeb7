import { expect, test } from '@jest/globals';
import { DOWNLOAD_PATH } from '../../../../src/simulator/meta/media.ts';
import { titles } from '../../../support/chat.ts';
import { HOME, jpeg, pdf, sha256, startFiles } from '../../../support/files.ts';
import { example, general } from '../../../support/manual.js';
import { startRecipe } from '../../../support/recipe.ts';
import { startDesk } from '../../../support/takeover.ts';

test("the manual's example has the chat that it shows", async () => {
  const customer = (await startRecipe('files.md')).person();
  const shown = example('files.md', 'text');

  let chat = '';
  for (const [, said] of shown.matchAll(/^> (.*)/gm)) {
    const caption = /^\(a photo\) (.*)/.exec(said)?.[1];
    const reply = caption
      ? customer.sendFile(jpeg('x'.repeat(84_000)), { caption })
      : said === '(a location)'
        ? customer.sendLocation(HOME)
        : customer.say(said);
    chat += `> ${said}\n${(await reply).text}\n`;
  }

  expect(general(chat)).toBe(general(shown));
});

const image = (bytes: Buffer, caption?: string) => ({ bytes, mimeType: 'image/jpeg', caption });
const isDownload = ({ path }: { path: string }) => path === DOWNLOAD_PATH;

test('a caption is the phrase, and the same bytes in any form are the same command', async () => {
  const { customer, runs, stored } = await startFiles();
  const bytes = jpeg('a receipt');

  const first = await customer.sendFile(bytes, { caption: 'claim 20' });
  expect(first.text).toContain('Claimed $20.00 with 📎 JPG, 1 kB.');
  expect(runs).toMatchObject([
    {
      receipt: bytes,
      role: 'pg_monitor',
      details: { receipt: { mime_type: 'image/jpeg', size: 13 } },
    },
  ]);

  const asDocument = await customer.sendFile(bytes, { caption: 'Claim $20', filename: 'r.jpg' });
  expect((await customer.say('claim 20')).text).toBe(
    'Please send the receipt, as a photo or a PDF.',
  );
  const asAnswer = await customer.sendFile(bytes);
  expect([asDocument.commandId, asAnswer.commandId]).toEqual([first.commandId, first.commandId]);
  expect(await stored()).toEqual([sha256(bytes)]);

  const other = await customer.sendFile(pdf('x'), {
    caption: 'reembolso 20',
    filename: '*a*\n.exe',
  });
  expect(other.text).toContain('📎 ∗a∗ .exe (PDF, 1 kB)');
  expect(runs).toHaveLength(2);
});

test('a photo may come before its words, between them, or with free wording, and then asks first', async () => {
  const { world, customer, runs, stored } = await startFiles();

  const offer = await customer.sendFile(jpeg('1'));
  expect(offer.text).toContain('What is this file for?');
  expect(titles(offer.rows)).toEqual([
    'File a claim',
    'Send your card',
    'Deliver a parcel',
    'Return a parcel',
  ]);
  expect(await stored()).toEqual([]);
  await customer.say('hello');
  await customer.sayAndConfirm('claim 1');

  await customer.pick((await customer.sendFile(jpeg('2'))).rows[0]);
  await customer.sayAndConfirm('2');

  expect((await customer.sendFile(jpeg('3'), { caption: 'claim' })).text).toContain('How much?');
  await customer.sayAndConfirm('3');

  await customer.say('claim');
  expect((await customer.sendFile(jpeg('4'))).text).toContain('How much?');
  await customer.sayAndConfirm('4');

  const caption = 'here is my receipt for 5, please reimburse me';
  await customer.confirm(await customer.sendFile(jpeg('5'), { caption }));

  const forwarded = { context: { forwarded: true } };
  const [prompt] = await customer.exchange(
    customer.composeMedia('image', image(jpeg('6'), 'claim 6'), forwarded),
  );
  await customer.confirm(prompt);

  expect(runs).toMatchObject(
    [1, 2, 3, 4, 5, 6].map((n) => ({ amount: { minor: n * 100 }, receipt: jpeg(String(n)) })),
  );

  // It is used once, and not after ten minutes.
  await customer.sendFile(jpeg('7'));
  await world.pass(11 * 60_000);
  expect((await customer.say('claim 7')).text).toContain('Please send the receipt');
});

test('of several photos none is guessed at, and each answers one question', async () => {
  const { customer, runs } = await startFiles();
  const send = async (content: string, caption?: string) =>
    (await customer.exchange(customer.composeMedia('image', image(jpeg(content), caption)))).map(
      ({ text }) => text,
    );

  await send('a');
  expect(await send('b')).toEqual([expect.stringContaining('only one file at a time')]);
  expect(await send('c')).toEqual([]);
  expect((await customer.say('claim 9')).text).toContain('Please send the receipt');

  await send('front', 'card');
  expect(await send('back')).toEqual([expect.stringContaining('To confirm')]);
  expect(await send('one too many')).toEqual([expect.stringContaining('not added that')]);
  await customer.say('yes');
  expect(runs).toMatchObject([{ front: jpeg('front'), back: jpeg('back') }]);
});

test('a file confirms nothing, answers only its own question, and starts nothing that takes none', async () => {
  const { world, customer, runs, stored } = await startFiles();

  const prompt = await customer.say('pay 5 to acme');
  const quoting = { context: { id: prompt.id } };
  await customer.sendFile(jpeg('a'), { caption: 'yes' });
  await customer.exchange(customer.composeMedia('image', image(jpeg('a'), 'confirm'), quoting));
  await customer.exchange(customer.composeLocation(HOME, quoting));
  const unfit = await customer.sendFile(jpeg('a'), { caption: 'pay 6 to acme' });
  expect(unfit.text).toContain('does not take that attachment');
  expect(world.bank.payments).toEqual([]);

  await customer.say('claim 5');
  const [again] = await customer.exchange(
    customer.composeMedia('image', image(jpeg('a')), quoting),
  );
  expect(again.text).toMatch(/\n\nPlease send the receipt/);

  expect((await customer.sendFile(jpeg('a'), { caption: 'vault' })).text).toMatch(
    /not allowed|may not|permission|access/i,
  );
  expect([runs, await stored(), world.meta.requests.filter(isDownload)]).toEqual([[], [], []]);
});

test('what cannot be used gets a plain reply, and the rest of the command is kept', async () => {
  const { world, customer, runs, stored } = await startFiles();
  const lead = ({ text }: { text: string }) =>
    text.replace('\n\nPlease send the receipt, as a photo or a PDF.', ' ↩');

  const page = Buffer.from('<html><script>alert(1)</script>');
  expect(lead(await customer.sendFile(page, { caption: 'claim 8 note: taxi' }))).toBe(
    'I cannot use that kind of file. I need a photo or a PDF. ↩',
  );
  expect(lead(await customer.sendFile(jpeg('x'.repeat(100_000))))).toBe(
    'That file is too large. The most is 100 kB. ↩',
  );
  const mend = world.meta.faults.always(isDownload, () => ({ status: 500, body: '' }));
  expect(lead(await customer.sendFile(jpeg('x')))).toBe(
    'I could not download that file. Please send it again. ↩',
  );
  mend();
  for (const body of [
    customer.composeMedia('sticker', image(jpeg('x'))),
    customer.composeMedia('video', image(jpeg('x'))),
    customer.composeLocation(HOME),
    // As an earlier release stored any of them.
    customer.compose({ type: 'image' }),
  ])
    expect((await customer.exchange(body)).map(lead)).toEqual([
      'I did not use that, since it is not what I asked for. ↩',
    ]);
  expect((await customer.say(sha256(jpeg('x')))).text).toContain('I could not read');
  expect(await stored()).toEqual([]);

  const prompt = await customer.sendFile(jpeg('x'), { caption: 'claim' });
  expect(prompt.text).toMatch(/claim \$8.00, receipt: 📎 JPG, 1 kB\n.*taxi/);
  await customer.confirm(prompt);
  expect(runs).toHaveLength(1);
});

test("one person's slow download holds up nobody else", async () => {
  const { world, customer } = await startFiles();
  let release = () => {};
  const reached = new Promise<void>((resolve) =>
    world.meta.faults.next(isDownload, (act) => {
      resolve();
      return new Promise((answer) => (release = () => answer(act())));
    }),
  );
  const slow = customer.sendFile(jpeg('slow'), { caption: 'claim 1' });
  await reached;

  const other = world.person();
  await other.deliver(other.composeMedia('image', image(jpeg('quick'), 'claim 2')));
  expect((await other.next()).text).toContain('Claimed $2.00');
  release();
  expect((await slow).text).toContain('Claimed $1.00');
});

test('a location is asked for with its button, and only its coordinates are in the key', async () => {
  const { world, customer } = await startFiles();

  expect(await customer.say('deliver')).toMatchObject({
    text: 'Please send the delivery address as a location.',
    asksLocation: true,
  });
  const prompt = await customer.sendLocation(HOME);
  expect(prompt.text).toContain(
    'delivery address: 📍 Home, Av. Paulista 1578 (-23.56140, -46.65657)',
  );
  expect((await customer.confirm(prompt)).text).toContain('On its way to Home at -23.5614.');

  expect(
    (await customer.sendLocation({ latitude: -23.561402, longitude: -46.65657 })).text,
  ).toContain('What is this location for?');
  expect((await customer.say('deliver')).commandId).toBe(prompt.commandId);
  await customer.say('deliver');
  expect((await customer.say('-23.561401, -46.656571')).commandId).toBe(prompt.commandId);

  await customer.sendLocation(HOME);
  await customer.sendFile(jpeg('door'));
  const delivered = await customer.sayAndConfirm('deliver');
  expect((await customer.tap(delivered.buttons[0])).text).toMatch(/from: 📍 Home, .*photo: 📎 JPG/);
  const at = { latitude: -23.5614, longitude: -46.65657 };
  expect(world.bank.requests.map(({ body }) => body)).toMatchObject([
    { at, lat: at.latitude, street: HOME.address, photo: null, type: null },
    { at, photo: sha256(jpeg('door')), type: 'image/jpeg' },
  ]);
});

test('an approver is told of a file, and is shown a photo if Meta takes it', async () => {
  const { world, customer } = await startFiles();
  const approver = await world.personWith('reviewer');
  await approver.say('hi');

  const { commandId } = await customer.sendFile(pdf('big'), {
    caption: 'claim 500',
    filename: 'hotel.pdf',
  });

  const request = approver.unread().at(-1)!;
  expect(request.text).toContain('📎 hotel.pdf (PDF, 1 kB)');
  expect(request.text).toContain(`open ${commandId} in the console`);
  expect(request.medium).toBeUndefined();

  await customer.sendFile(jpeg('\r\n\0\x80'), { caption: 'claim 501' });
  const { url, id } = approver.unread()[0].medium!;
  expect(world.meta.uploads.dataUrlOf(id!)).toBe(
    `data:image/jpeg;base64,${Buffer.from(jpeg('\r\n\0\x80')).toString('base64')}`,
  );
  const shown = await fetch(url);
  expect(Buffer.from(await shown.arrayBuffer())).toEqual(jpeg('\r\n\0\x80'));

  for (const body of [{ error: { code: 131053 } }, { id: 'of no upload' }]) {
    const mend = world.meta.faults.always(
      ({ path }) => path.endsWith('/media'),
      () => ({ status: 200, body }),
    );
    await customer.sendFile(jpeg(JSON.stringify(body)), { caption: 'claim 502' });
    expect(approver.unread().map(({ medium, buttons }) => [medium, buttons.length])).toEqual([
      [undefined, 2],
    ]);
    mend();
  }
});

test('beside staff, only a pin that quotes its question goes to the bot', async () => {
  const { ana } = await startDesk({
    commands: `[{ id: zone.check, summary: Check, phrases: [zone], args: { at: { type: location } },
      idempotency: { class: I0 }, reply: 'We deliver to {at.name}.' }]`,
  });
  await ana.say('agent');
  const { id } = await ana.say('zone');

  expect(await ana.exchange(ana.composeLocation({ ...HOME, name: 'Work' }))).toEqual([]);
  const [answer] = await ana.exchange(ana.composeLocation(HOME, { context: { id } }));

  expect(answer.text).toBe('We deliver to Home.');
});
