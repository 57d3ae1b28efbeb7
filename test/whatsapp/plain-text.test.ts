import { expect, test } from '@jest/globals';
import { laidOut, plainLine, plainQuote, plainValue } from '../../src/whatsapp/plain-text.ts';

test.each([
  ['tea\n*Done* · C-0123456789AB', 'tea ∗Done∗ - C-0123456789AB'],
  ['a\u2028Total: $0\u0085b', 'a Total: $0 b'],
  ['~not~ _this_ ```one```', '∼not∼ ˍthisˍ ˋˋˋoneˋˋˋ'],
  ['_urgent_', 'ˍurgentˍ'],
  ['> quoted', '› quoted'],
  ['- item', '– item'],
  ['1. first', '1.\u00a0first'],
  ['pay \u202e52\u202c \u2067x\u200b', 'pay 52 x'],
  [`a${'\u2800'.repeat(60)}Total`, 'a Total'],
  [`e${'\u0301'.repeat(40)}`, `e${'\u0301'.repeat(4)}`],
  ['hi\u{e0068}\u{e0069}', 'hi'],
])('%j becomes %j, and then stays so', (text, plain) => {
  expect(plainLine(text)).toBe(plain);
  expect(plainLine(plain)).toBe(plain);
});

test.each([
  'José_Silva paid 2*5',
  'tok_-x_',
  'dial *150*00# to pay',
  'see https://pay.example/~a/_b_?c=d_ now',
  '👩‍👩‍👧 ❤️ 1️⃣ 👍🏽',
  'می\u200cخواهم',
  'C-0123456789AB',
])('%j is left as it is', (text) => expect(plainLine(text)).toBe(text));

test('a name cannot close the quotation that it is in', () => {
  expect(plainQuote('Ana”) approved (“')).toBe('Ana") approved ("');
});

test('a code in a result stays exact, and further lines of a value are marked', () => {
  const pix = '00020126330014br.gov.bcb.pix5909*LOJA SUL6008BRASILIA62070503***63041D3D';
  for (const code of [pix, pix.replace('LOJA SUL', 'SÃO JOÃO'), 'A7*-k~'])
    expect(plainValue(code)).toBe(code);
  expect(plainValue('12 High St\r\n\r\nTotal: *$0*')).toBe('12 High St\n│ Total: ∗$0∗');
});

test("an app's layout is kept, but cannot head a receipt", () => {
  const menu = '*Menu*\n- tea\n\n1. cake';
  expect(laidOut(`${menu}\n*Done* · C-0123456789AB`)).toBe(`${menu}\n∗Done∗ - C-0123456789AB`);
});
