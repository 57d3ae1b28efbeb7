import { expect, test } from '@jest/globals';
import { readAmount, showsDate } from '../../../src/reports/payments/sheet/cells.ts';

test.each([
  ['25.5', 'USD', 2550],
  ['25,50', 'USD', 2550],
  ['750', 'USD', 75000],
  ['1,250.00', 'USD', 125000],
  ['1.250,00', 'EUR', 125000],
  ['1,250', 'KWD', 1250],
  ['1500', 'JPY', 1500],
  ['0.070000000000000007', 'USD', 7],
  ['90071992547409.91', 'USD', Number.MAX_SAFE_INTEGER],
  ['-5.00', 'USD', -500],
  ['1,250', 'USD', undefined],
  ['1.500', 'JPY', undefined],
  ['25.504', 'USD', undefined],
  ['25.50400000000000001', 'USD', undefined],
  ['', 'USD', undefined],
])('%s %s is %s', (cell, currency, minor) => {
  expect(readAmount(cell, currency)?.minor).toBe(minor);
});

test('a date is read as spreadsheets write it', () => {
  for (const cell of ['2026-12-21', '12/21/2026', '21.12.26', '2026/12/21 00:00'])
    expect(showsDate(cell, '2026-12-21')).toBe(true);
  for (const cell of ['2026-12-22', '21/11/2026', ''])
    expect(showsDate(cell, '2026-12-21')).toBe(false);
});
