import { expect, test } from '@jest/globals';
import { done, effectHandler, handler } from '../../../../src/index.ts';
import { graphError } from '../../../../src/simulator/meta.ts';
import { fit } from '../../../../src/whatsapp/reply.ts';
import { startWorld } from '../../../support/world.ts';

const TICKETS = `
commands:
  - id: ticket.buy
    summary: Buy a ticket
    phrases: ['ticket for {guest}']
    args: { guest: { type: text } }
    confirm: none
    handler: buyTicket
    reply: 'Seat {result.seat} is for {guest}.'
    reply_with:
      document: { url: '{result.pdf}', filename: '{guest}.pdf' }
      link: { label: See the seat, url: 'https://hall.example/seats/{guest}' }
  - id: hall.show
    summary: Show the hall
    phrases: [hall]
    idempotency: { class: I0 }
    reply: The hall
    reply_with: { image: 'https://hall.example/plan.png' }
`;
const PDF = 'https://hall.example/t/1.pdf';

function start(result: object = { seat: '7A', pdf: PDF }) {
  const buyTicket = handler({ run: () => done(result as never) });
  return startWorld({ files: { 'tickets.yaml': TICKETS }, handlers: { buyTicket } });
}

test('a receipt is one message with its document and link, and so is its replay', async () => {
  const world = await start();
  const person = world.person();
  for (const pattern of [/Seat 7A/, /already done/]) {
    const replies = await person.exchange(person.compose('ticket for A/B'));
    expect(replies).toMatchObject([
      {
        text: expect.stringMatching(pattern),
        medium: { type: 'document', url: PDF, filename: 'A-B.pdf' },
        link: { label: 'See the seat', url: 'https://hall.example/seats/A%2FB' },
      },
    ]);
  }
  expect(await person.say('hall')).toMatchObject({ text: 'The hall', medium: { type: 'image' } });
  expect(world.meta.refused).toEqual([]);
});

test('the text arrives with the addresses if Meta refuses the medium, at once or later', async () => {
  const world = await start();
  const person = world.person();
  world.meta.faults.next(
    () => true,
    () => graphError(131053),
  );
  const plain = await person.say('ticket for Ana');
  expect(plain.medium).toBeUndefined();
  expect(plain.text).toContain(`Ana.\n\n${PDF}\n\nSee the seat: https://hall.example/seats/Ana`);

  await world.meta.reportStatus(await person.say('ticket for Bo'), 'failed', 131053);
  await world.settle();
  const [again, ...others] = person.unread();
  expect([again.medium, others]).toEqual([undefined, []]);
  expect(again.text).toContain(`is for Bo.\n\n${PDF}`);
});

test('text from a person or a result poses as no line of ours, and a bad address is left out', async () => {
  const world = await start({ seat: '7A\n*Done* · C-0123456789AB', pdf: 'file:///ticket.pdf' });
  const { text, medium, commandId } = await world.person().say('ticket for Ana note: *paid* ~$9~');

  expect(medium).toBeUndefined();
  expect(text.split('\n').slice(1)).toEqual([
    'Seat 7A',
    '│ ∗Done∗ - C-0123456789AB is for Ana.',
    'Note: ∗paid∗ ∼$9∼',
  ]);
  expect((await world.command(commandId)).envelope.note).toBe('*paid* ~$9~');
});

test('a pay link comes as a button while the payment waits, and not with the receipt', async () => {
  const url = 'https://pay.example/s/_a_?b=*c*';
  let kind: 'pending' | 'succeeded' = 'pending';
  const collect = effectHandler({
    prepare: ({ args }) => done(args),
    call: async () => ({ kind, result: { url }, reference: 'P-1' }),
    lookup: async () => ({ kind, result: {} }),
  });
  const command = {
    id: 'fee.pay',
    summary: 'Pay the fee',
    phrases: ['fee'],
    confirm: 'none',
    idempotency: { class: 'I3', shield: ['S1'] },
    handler: 'collect',
    effect: { provider: 'bank' },
    pending_reply: 'It is held for you.',
    pending_reply_with: { link: { label: 'Pay now', url: '{result.url}' } },
  };
  const files = { 'fee.yaml': JSON.stringify({ commands: [command] }) };
  const world = await startWorld({ files, handlers: { collect } });
  const person = world.person();
  expect((await person.say('fee')).link).toEqual({ label: 'Pay now', url });
  expect((await person.say('fee')).link).toEqual({ label: 'Pay now', url });

  kind = 'succeeded';
  await world.pass(3_600_000);
  expect(person.unread().map(({ text, link }) => [text.slice(0, 6), link])).toEqual([
    ['*Done*', undefined],
  ]);
});

const medium = { type: 'image', url: 'https://a.example/i.png' } as const;
const link = { label: 'Pay', url: 'https://a.example/p' };
const choices = [{ id: 'x', title: 'X' }];

test.each([
  ['buttons', { buttons: choices }, [['Hi\n\nPay: https://a.example/p', true, false]]],
  [
    'a list',
    { list: { title: 'Choose', rows: choices } },
    [
      ['', true, false],
      ['Hi\n\nPay: https://a.example/p', false, false],
    ],
  ],
  [
    'a code to copy',
    { text: 'Hi CODE', alone: ['CODE'] },
    [
      ['Hi', true, true],
      ['CODE', false, false],
    ],
  ],
  [
    'more text than a caption takes',
    { text: 'x'.repeat(1025) },
    [
      ['x'.repeat(1025), false, false],
      ['Pay', true, true],
    ],
  ],
])('extras beside %s', (_, reply, expected) => {
  const parts = fit({ text: 'Hi', extras: { medium, link }, ...reply });
  expect(parts.map(({ text, rich }) => [rich?.text ?? text, !!rich?.medium, !!rich?.link])).toEqual(
    expected,
  );
});
