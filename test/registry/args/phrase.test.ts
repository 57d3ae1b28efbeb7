import { expect, test } from '@jest/globals';
import type { ArgSpec } from '../../../src/registry/args/spec.ts';
import { parsePhrase, phraseShape, type Phrase } from '../../../src/registry/wording/phrase.ts';
import { fold } from '../../../src/registry/wording/words.ts';

test.each([
  ['AÇÃO', 'acao'],
  ['Ｐａ\u200bｙ', 'pay'],
  ['𝐏𝐀𝐘', 'pay'],
  ['Straße', 'strasse'],
  ['what’s', "what's"],
])('%j folds to %j', (text, folded) => {
  expect(fold(text)).toBe(folded);
});

test('a phrase is folded words and slots, without the punctuation that a message loses', () => {
  const source = '¿Cuánto  cuesta {product}?';
  expect(parsePhrase(source)).toEqual({
    source,
    parts: [{ word: 'cuanto' }, { word: 'cuesta' }, { slot: 'product' }],
  });
});

test.each([
  ['', 'plain word'],
  ['{a} {b}', 'plain word'],
  ['pay {a} {a}', 'twice'],
  ['pay {a', 'braces'],
  ['pay ${a}', 'braces'],
  ['pay {}', 'braces'],
  ['pay {a}{b}', 'braces'],
  ['add note: {a}', 'colon'],
])('%j is refused with the fix', (source, hint) => {
  expect(parsePhrase(source)).toEqual({ problem: expect.stringContaining(hint) });
});

const args: Record<string, ArgSpec> = {
  dollars: { type: 'money', currency: 'USD', min: 1, max: 9 },
  euros: { type: 'money', currency: 'EUR', min: 5, max: 99 },
  order: { type: 'id', prefix: 'ORD-' },
  invoice: { type: 'id', prefix: 'INV-' },
  drink: { type: 'enum', values: ['tea', 'mate'], aliases: {}, labels: {} },
  herb: { type: 'enum', values: ['Mate', 'Tea'], aliases: {}, labels: {} },
  cake: { type: 'enum', values: ['scone'], aliases: {}, labels: {} },
};

test.each([
  ['pay {dollars}', 'PAY {euros}', true],
  ['buy {drink}', 'buy {herb}', true],
  ['buy {drink}', 'buy {cake}', false],
  ['pay {order}', 'pay {invoice}', false],
  ['pay {dollars}', 'pay money', false],
  ['pay {dollars}', '{dollars} pay', false],
])('%j and %j have one shape: %s', (a, b, isSame) => {
  const shape = (source: string) => phraseShape(parsePhrase(source) as Phrase, args);
  expect(shape(a) === shape(b)).toBe(isSame);
});
