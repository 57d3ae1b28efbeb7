import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { interpret } from '../../../src/conversation/understand/interpret.ts';
import { tidy } from '../../../src/conversation/understand/tidy.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { withoutCourtesy } from '../../../src/registry/wording/courtesy.ts';
import type { Language } from '../../../src/values/language.ts';
import { inWords } from '../../support/spelled-numbers.ts';

const { registry, problems } = buildRegistry({
  'all.yaml': `
commands:
  - &send
    id: money.send
    summary: Send
    phrases:
      en: ['send {amount} to {who}', 'send {who} {amount}', '{who} gets {amount}']
      pt-BR: ['mandar {amount} para {who}']
      es: ['mandar {amount} para {who}']
    args: { amount: { type: money, currency: USD }, who: { type: text } }
    handler: any
  - { <<: *send, id: money.spend, phrases: ['spent {amount} {what}'], args: { amount: { type: money, currency: INR }, what: { type: text } } }
  - { <<: *send, id: money.pay, phrases: ['pay {amount} to {who}', 'pay {amount} {who}'], args: { amount: { type: money, currency: USD }, who: { type: id } } }
  - { <<: *send, id: money.tip, phrases: ['tip {amount} to {who}'] }
  - { <<: *send, id: shop.buy, phrases: ['buy {count} {what}'], args: { count: { type: integer }, what: { type: text } } }
  - <<: *send
    id: shop.order
    phrases: ['order {count} {what}', 'order {what}', 'order {what} with {wish}']
    args: { count: { type: integer, default: '1' }, what: { type: enum, values: [latte, thank you] }, wish: { type: text, required: false } }
  - { <<: *send, id: diary.remind, phrases: ['remind {what} {day}'], args: { what: { type: text }, day: { type: date } } }
  - { <<: *send, id: diary.say, phrases: ['say {what}'], args: { what: { type: text } } }
  - { <<: *send, id: staff.praise, phrases: ['thanks {who}', 'please call'], args: { who: { type: id, required: false } } }
`,
});

function interpreted(message: string, language: Language = 'en', phone: string | null = null) {
  const writer = { language, phone, today: '2026-12-21' };
  return interpret(registry!, tidy(message).text, writer, false, () => true);
}

/** The arguments of a match, with `?` if it is shown first; or else what kind of question it gets. */
function read(message: string, language?: Language): string {
  const { match } = interpreted(message, language);
  if (match.kind === 'bad_argument') return `asks ${match.name}`;
  if (match.kind !== 'matched') return match.kind;
  const values = Object.values(match.args).map((value) =>
    typeof value === 'object' ? value.minor / 100 : value,
  );
  return [match.command.action, ...values].join('|') + (match.isDoubtful ? '?' : '');
}

test("a tenant's phrase may be made of courtesy", () => {
  expect(problems).toEqual([]);
});

test.each([
  ['send ana twenty five dollars', 'send|ana|25'],
  ['send ana 2k', 'send|ana|2000'],
  ['send ana 2 thousand', 'send|ana|2000'],
  ['spent 50 rupees cement', 'spend|50|cement'],
  ['spent 2k cement', 'spend|2000|cement'],
  ['spent 1,50,000 bricks', 'spend|150000|bricks'],
  ['spent 2 lakh rupees cement', 'spend|200000|cement'],
  ['spent 2 lakh cement', 'spend|200000|cement?'],
  ['spent twenty two coffees', 'spend|22|coffees?'],
  ['spent 500 cement 2 bags', 'spend|500|cement 2 bags?'],
  ['spent 500 invoice 42', 'spend|500|invoice 42'],
  ['spent 500 rent march 2027', 'spend|500|rent march 2027'],
  ['send john l 50', 'send|john l|50'],
  ['send 50 to "half and half"', 'send|50|half and half'],
  ['send 50 to "ana"', 'send|50|"ana"'],
  ['spent 2 lakh', 'incomplete'],
  ['order two lattes', 'order|2|latte'],
  ['order lattes', 'order|latte?'],
  ['buy twenty five eggs', 'buy|25|eggs'],
  ['buy 2 dozen eggs', 'buy|24|eggs'],
  ['buy 2 12 inch pizzas', 'buy|2|12 inch pizzas'],
  ['buy 2 or 3 eggs', 'asks count'],
  ['buy 2 and a half loaves', 'asks count'],
  ['remind rent the day after tomorrow', 'remind|rent|2026-12-23'],
  ['remind rent this friday', 'remind|rent|2026-12-25'],
  ['remind rent next friday', 'asks day'],
  ['remind rent week after tomorrow', 'asks day'],
])('%j is %s', (message, expected) => {
  expect(read(message)).toBe(expected);
});

test.each(
  `send ana half of 100|send ana a third of 90|send ana 10% of 500|send ana 1/2 of 100|send ana ½ of 100
  |send ana twice 50|send ana double 50|send ana 2 x 50|send ana minus 50|send ana up to 50
  |send ana 50 or 60|send ana between 50 and 60|send ana 100 minus 20|send ana two fifty|send ana less than 50
  |send ana metade de 100|send ana la mitad de 100|send ana 50, no 60|send ana half a thousand
  |send 50 to ana twice|send 50 to ana and bob each|send 50 to ana and 20 to bob|send 50 to ana plus tip
  |send 50 to 60 to ana|send 50 to ana, make it 60|send 50 to ana $60|send 50 to ana x2
  |spent 50 to 60 cement|spent 50 - 60 cement|spent 20 50 lunch|spent 2 1/2 lakh cement|spent 2 and a half lakh cement
  |spent 10 percent tip|spent 10 % tip|spent 5 m cable|spent 2 cr land|spent 2 mil land|spent 50 paise toffee
  |spent 50 pounds flour|spent one lakh fifty cement|spent 2 point 5 cement|spent 2 lakhs, cement|spent 2 thousands sand
  |spent 2 arab land|spent 2 kharab land|spent 2 crs land|spent 2 लाख land|spent 2 करोड़ land|spent 2 lakh-rupees land
  |spent 2 lakh/- land|spent 2 paus land|spent 2 contos land|spent 2 lucas land|spent 2 grand land|spent 2 mln land
  |spent 50 lunch and twenty taxi|half of ana gets 50`.split(/\s*\|/),
)('%j gets a question about its amount', (message) => {
  expect(read(message)).toBe('asks amount');
});

test.each([
  ['send 50 to ana, no wait', 'leftover'],
  ['send 50 to ana never mind', 'leftover'],
  ['mandar 50 para ana, mentira', 'leftover'],
  ["don't send 50 to ana", 'unknown'],
  ['not ana gets 50', 'send|not ana|50?'],
  ['send 50 to ana if she asks', 'send|50|ana if she asks?'],
  ['send 50 to ana tomorrow', 'send|50|ana tomorrow?'],
  ['send 50 to ana sorry I mean bob', 'send|50|ana sorry I mean bob?'],
  ['send 50 to ana or bob', 'send|50|ana or bob?'],
  ['spent 5 banana split', 'spend|5|banana split?'],
  ['spent 50 sala de espera', 'spend|50|sala de espera?'],
  ['mandar 50 para ana no centro', 'send|50|ana no centro'],
  ['say do not disturb, never mind', 'say|do not disturb, never mind'],
])('second thoughts: %j is %s', (message, expected) => {
  expect(read(message, message.startsWith('mandar') ? 'pt-BR' : 'en')).toBe(expected);
});

test.each([
  ['Hi, please send 50 to ana, thank you 🙏', 'send|50|ana'],
  ['send ana 50 thanks a million', 'send|ana|50'],
  ['send 50 to ana mil gracias', 'send|50|ana'],
  ['send ana cinco mil gracias', 'send|ana|5000?'],
  ['send 50 to ana🙏', 'send|50|ana'],
  ['send 50 to ana (please)', 'send|50|ana'],
  ['send 50 to ana por favor', 'send|50|ana'],
  ['send 50 to ana, good morning', 'send|50|ana'],
  ['send ana, please, 50', 'send|ana|50'],
  ['send 50 please to ana', 'send|50|ana'],
  ['hello, ana gets 50', 'send|ana|50'],
  ['Ola Singh gets 50', 'send|Singh|50?'],
  ['send Padaria Bom Dia 50', 'send|Padaria|50?'],
  ['send 50 to John Ty', 'send|50|John?'],
  ['tip 50 to Later', 'tip|50|Later'],
  ['tip 50 to ana later', 'tip|50|ana later?'],
  ['pay 50 later', 'pay|50|LATER?'],
  ['send 50 to john ty', 'send|50|john?'],
  ['spent 2 lakhh cement', 'spend|2|lakhh cement?'],
  ['spent 2 thousnd sand', 'spend|2|thousnd sand?'],
  ['Hi send 50 to Ana Thank you', 'send|50|Ana'],
  ['send 50 to Hello Fresh please', 'send|50|Hello Fresh'],
  ['send 50 to ana thank you again', 'send|50|ana'],
  ['again please', 'again'],
  ['send 50 to Padaria Bom Dia', 'send|50|Padaria?'],
  ['send 50 to "Padaria Bom Dia" please', 'send|50|Padaria Bom Dia'],
  ['send 50 to Hello Fresh', 'send|50|Hello Fresh'],
  ['send 50 to Gracias', 'send|50|Gracias?'],
  ['pay 50 to please', 'pay|50|PLEASE?'],
  ['pay 50 thanks', 'incomplete'],
  ['say hello', 'say|hello'],
  ['say please', 'incomplete'],
  ['order 2 thank you please', 'order|2|thank you'],
  ['thanks bob', 'praise|BOB'],
  ['hi please call thanks', 'praise'],
  ['help please', 'help'],
  ['Yes please!', 'yes'],
  ['sí, gracias', 'yes'],
  ['no thanks', 'no'],
  ['yes but 50', 'leftover'],
  ['yes please, if it is free', 'leftover'],
])('courtesy: %j is %s', (message, expected) => {
  expect(read(message)).toBe(expected);
});

test.each(['hello again', 'thank you again', 'thanks, again', 'oi de novo', 'gracias otra vez'])(
  '%j does not ask to do a command again',
  (message) => {
    expect(read(message)).not.toBe('again');
    expect(withoutCourtesy(message)).toBe('');
  },
);

test('the literal reading is given only where it is another', () => {
  expect(interpreted('spent 2 lakh cement').literal?.args).toEqual({
    amount: { currency: 'INR', minor: 200 },
    what: 'lakh cement',
  });
  expect(interpreted('send ana half of 100').literal?.args.who).toBe('ana half of');
  for (const same of [
    'send 50 to ana',
    'spent 500 invoice 42',
    'please pay 5 to acme',
    'pay 2k to acme',
  ])
    expect(interpreted(same).literal).toBeUndefined();
});

test.each<[string, string, Language]>([
  ['mandar 50 para ana, gracias', '+5511987650001', 'es'],
  ['mandar cincuenta para ana', '+5511987650001', 'es'],
  ['mandar 50 para ana, obrigado', '+12025551000', 'pt-BR'],
  ['mandar 50 para minha irmã', '+5215512340001', 'pt-BR'],
  ['não sei o que fazer', '+12025551000', 'pt-BR'],
  ['dónde está mi dinero', '+5511987650001', 'es'],
  ['gracias', '+5511987650001', 'es'],
  ['send 50 to los hermanos del sur', '+5215512340001', 'en'],
  ['mandar 50 para ana', '+5511987650001', 'pt-BR'],
])('%j from %s is in %s', (message, phone, language) => {
  expect(interpreted(message, 'en', phone).language).toBe(language);
});

test('beside free text, an amount is read exactly or asked about, and never once it is changed', () => {
  const whole = fc.oneof(fc.integer({ min: 2, max: 3000 }), fc.integer({ min: 2, max: 9_999_999 }));
  const amount = fc.oneof(
    fc
      .tuple(whole, fc.constantFrom<Language[]>('en', 'pt-BR', 'es'))
      .map(([n, language]) => [n, inWords(n, language)] as const),
    fc
      .tuple(
        fc.integer({ min: 1, max: 999 }),
        fc.constantFrom(
          ...Object.entries({ '': 1, k: 1e3, ' thousand': 1e3, ' lakh': 1e5, ' crore': 1e7 }),
        ),
      )
      .map(([n, [scale, times]]) => [n * times, `${n}${scale}`] as const),
  );
  const change = fc.constantFrom(
    'half of _',
    '_ each',
    'twice _',
    '_ or 7',
    '7 or _',
    '_ minus 7',
    '_ percent',
    '_ and a half',
    'entre 7 y _',
  );
  const phrase = fc.constantFrom('send ana _', 'send _ to ana', 'spent _ cement');
  let matched = 0;
  const property = fc.property(amount, change, phrase, ([value, typed], changed, words) => {
    const { match } = interpreted(words.replace('_', typed));
    if (match.kind === 'matched') matched += 1;
    if ('args' in match && match.args.amount)
      expect(match.args.amount).toMatchObject({ minor: value * 100 });
    expect(interpreted(words.replace('_', changed.replace('_', typed))).match).not.toHaveProperty(
      'args.amount',
    );
  });
  fc.assert(property, { seed: 20, numRuns: 500 });
  expect(matched).toBeGreaterThan(450);
});
