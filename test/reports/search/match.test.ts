import { expect, test } from '@jest/globals';
import { matchOf, wordsAbout, type Field } from '../../../src/reports/search/match.ts';
import { readingsOf } from '../../../src/reports/search/query.ts';
import { amountTerm, phoneTerms, textTerms } from '../../../src/reports/search/terms.ts';

const text = (value: string): Field => ({ name: 'note', value, terms: textTerms(value) });
const phone = (value: string): Field => ({ name: 'phone', value, terms: phoneTerms(value) });
const money = (minor: number, currency = 'USD'): Field => ({
  name: 'amount',
  value: `${minor} ${currency}`,
  terms: [amountTerm({ minor, currency })],
});

const TABLE: [stored: Field, finds: string[], misses: string[]][] = [
  [
    text('ORD-7'),
    ['7', '#7', '007', 'order 7', 'Order #7', 'ord-7', 'ORD7', 'ord 7', '٧'],
    ['70', 'ORD-70', 'INV-7', 'order', 'order 8', '7 8', '7.00', '#'],
  ],
  [text('rent, INV-2041.'), ['INV-2041', 'inv 2041', '2041', 'rent 2041'], ['INV-204', '204']],
  [text('invoice 2041'), ['INV-2041', 'invoice 2041'], ['INV-2042', 'ORD-2041']],
  [text('2026/0041'), ['2026/0041', '41', '0041'], ['2026/0042']],
  [
    text('María Conceição'),
    ['maria', 'MARÍA', 'mar', 'conceicao', 'Conceição Mar', 'mari\u0301a'],
    ['m', 'aria', 'maria silva', '%', "'; --"],
  ],
  [text("Søren O'Brien-Łukasz"), ['soren', "o'brien", 'obrien', 'brien', 'lukasz'], ['oren']],
  [text('李小龙'), ['李', '李小龙'], ['王']],
  [
    phone('+5511987650001'),
    ['+55 11 98765-0001', '(11) 98765-0001', '011 98765 0001', '11 8765-0001', '0001'],
    ['001', '(21) 98765-0001', '98765'],
  ],
  [phone('+447911123456'), ['07911 123456', '0044 7911 123456', '3456'], ['34.56', '4479']],
  [phone('+33612345678'), ['06.12.34.56.78', '06 12 34 56 78'], ['06.12.34.56.79']],
  [
    money(2550),
    ['25.50', '25,50', '25.5', 'R$ 25,50', 'R$25,50', '$25.50', '25,50 €', 'usd 25.50'],
    ['25', '2550', '25.05', '255.0'],
  ],
  [
    money(125000),
    ['1250', '1,250.00', '1.250,00', '1.250', '1 250,00', 'R$ 1 250'],
    ['1.25', '#1250'],
  ],
  [money(1250, 'KWD'), ['1.250', '1,25'], ['1250']],
  [money(12345600, 'INR'), ['₹1,23,456'], ['123']],
  [text('pi_3a8f91c2e7d04b'), ['pi_3a8f91c2e7d04b', 'PI_3A8F91C2E'], ['3', '91', 'pi_3a']],
];

test.each(TABLE)('$value', (stored, finds, misses) => {
  const isFound = (typed: string) =>
    matchOf(readingsOf(typed), [stored], wordsAbout(['order.pay']))?.ignored.length === 0;
  expect(finds.filter((typed) => !isFound(typed))).toEqual([]);
  expect(misses.filter(isFound)).toEqual([]);
});

test('a word beside a number may be ignored, and the hit says so', () => {
  expect(matchOf(readingsOf('bill 7'), [text('ORD-7')])).toMatchObject({
    reasons: [{ field: 'note', value: 'ORD-7' }],
    ignored: ['bill'],
  });
  expect(matchOf(readingsOf('maria silva'), [text('María Conceição')])).toBeUndefined();
});
