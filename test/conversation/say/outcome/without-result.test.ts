import { expect, test } from '@jest/globals';
import { withoutResult } from '../../../../src/conversation/say/outcome/without-result.ts';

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
  ['{result}', undefined],
])('with no result, %j becomes %j', (template, expected) => {
  expect(withoutResult(template)).toBe(expected);
});
