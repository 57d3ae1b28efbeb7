import { expect, test } from '@jest/globals';
import { fitParameters, pickLanguage, ROOM_FOR_VALUES } from '../../src/whatsapp/template.ts';

test.each([
  [['en_US', 'pt_BR'], ['pt-BR', 'en'], 'pt_BR'],
  [['es_MX', 'es'], ['es', 'en'], 'es'],
  [['en', 'pt_PT'], ['pt-BR', 'en'], 'pt_PT'],
  [['fr', 'en_GB'], ['es', 'en'], 'en_GB'],
  [['fr', 'de'], ['es', 'en'], 'fr'],
])('of %j, someone who reads %j gets %s', (offered, wanted, picked) => {
  expect(pickLanguage(offered, wanted)).toBe(picked);
});

test.each([
  ['', '—'],
  [' \n\u200b', '—'],
  ['one\r\n\ntwo\u2028three', 'one; two; three'],
  ['a\tb      c', 'a b c'],
])('the value %j goes as %j', (text, fitted) => {
  expect(fitParameters([{ name: 'a', text }])).toEqual([{ name: 'a', text: fitted }]);
});

test('only the longest values are shortened, until all fit', () => {
  const given = ['ORD-7', 'x'.repeat(900), '👩‍⚕️'.repeat(300)].map((text) => ({ text }));
  const fitted = fitParameters(given).map(({ text }) => text);

  expect(fitted).toEqual(['ORD-7', `${'x'.repeat(252)}…`, `${'👩‍⚕️'.repeat(50)}…`]);
  expect(fitted.join('').length).toBeLessThanOrEqual(ROOM_FOR_VALUES);
});
