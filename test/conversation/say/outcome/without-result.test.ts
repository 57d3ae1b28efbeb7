import { expect, test } from '@jest/globals';
import { Reader } from '../../../../src/conversation/languages/reader.ts';
import { successText } from '../../../../src/conversation/say/outcome/summary.ts';
import { withoutResult } from '../../../../src/conversation/say/outcome/without-result.ts';
import { buildRegistry } from '../../../../src/registry/registry.ts';

test.each([
  ['Paid {amount} to {supplier}. Bank reference {result.id}.', 'Paid {amount} to {supplier}.'],
  ['Paid {amount}. Ref. {result.id}. Thank you!', 'Paid {amount}. Thank you!'],
  ['Paid {amount}\nReference: {result.id}\nThank you', 'Paid {amount}\nThank you'],
  ['Paid {amount}. Code {result.id}.\nThank you', 'Paid {amount}.\nThank you'],
  ['{amount} भेजे गए। संदर्भ {result.id}।', '{amount} भेजे गए।'],
  ['Paid {amount} for {results}.', 'Paid {amount} for {results}.'],
  ['Paid {amount}, reference {result.id}. Thank you!', undefined],
  ['Booked as {result.id}. Thank you!', undefined],
  ['Done. Sent {amount} as {result.id}.', undefined],
  ['Thanks! We charged {result.amount} to your card.', undefined],
  ['Your order is paid.', 'Your order is paid.'],
  ['{result}', undefined],
])('with no result, %j becomes %j', (template, expected) => {
  expect(withoutResult(template)).toBe(expected);
});

test('a read whose provider answers with nothing keeps its reply', () => {
  const { registry } = buildRegistry({
    'a.yaml': `commands: [{ id: queue.show, summary: Show, phrases: [queue], reply: 'Next: {result}',
      idempotency: { class: I0 }, http: { provider: bank, method: GET, path: /next } }]`,
  });
  const [reader, read] = [
    new Reader('en', new Date(), 'UTC'),
    registry!.commands.get('queue.show')!,
  ];

  expect(successText(reader, read, {}, { result: null })).toBe('Next: —');
});
