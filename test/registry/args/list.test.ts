import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkArg, readArg } from '../../../src/registry/args/read.ts';
import { showArg } from '../../../src/registry/args/show.ts';
import type { Line, ListSpec, Reading } from '../../../src/registry/args/spec.ts';
import { canonicalList } from '../../../src/registry/args/types/list/canonical.ts';
import { CORE_LANGUAGES, type Language } from '../../../src/values/language.ts';

const listOf = (of: ListSpec['of'], quantity?: ListSpec['quantity']): ListSpec => ({
  type: 'list',
  of,
  quantity: quantity ?? { type: 'integer', min: 1, max: 99 },
  maxLines: 6,
});

const PRODUCTS = [
  ...['aspirin', 'syrup', 'eggs', 'rice', 'ibuprofen', 'ibuprofen 400', 'vitamin b12', 'vitamin e'],
  ...['7up', '7 up', '500 mg aspirin', 'salt and vinegar crisps', 'no more tears', 'gel, 50 g'],
];
const ALIASES = {
  aspirin: ['aspirina'],
  syrup: ['cough syrup', 'xarope', 'jarabe'],
  eggs: ['ovos', 'huevos'],
  'vitamin e': ['vitamina e'],
};
const known = listOf({ type: 'enum', values: PRODUCTS, aliases: ALIASES, labels: {} });
const free = listOf({ type: 'text', maxLength: 40 });
const skus = listOf({ type: 'id', prefix: 'SKU-' });
const kilos = listOf(free.of, {
  type: 'decimal',
  decimals: 3,
  min: '0.25',
  max: '99',
  unit: 'kg',
  unitAliases: [],
});

const read = (spec: ListSpec, text: string, language: Language = 'en') =>
  readArg(spec, text, { language, phone: null, today: '2030-01-01' });

/** `~` marks a value that must be shown first, `?` a question, and `!` a line with its problem. */
function told(reading: Reading): string {
  const list = (lines: unknown) =>
    (lines as Line[]).map(({ item, quantity }) => `${quantity}|${item}`).join('; ');
  if ('value' in reading) return (reading.isDoubtful ? '~ ' : '') + list(reading.value);
  if ('readings' in reading) return `? ${reading.readings.map(list).join(' OR ')}`;
  if (!('cause' in reading)) return `! ${reading.problem}`;
  return `! ${reading.typed}: ${reading.part} ${reading.cause.problem}`;
}

function reads(spec: ListSpec, cases: [text: string, expected: string, language?: Language][]) {
  test.each(cases.map(([text, expected, language]) => ({ text, expected, language })))(
    '$text',
    ({ text, expected, language }) => expect(told(read(spec, text, language))).toBe(expected),
  );
}

describe('items that the list knows', () =>
  reads(known, [
    ['2 aspirin and 1 cough syrup', '2|aspirin; 1|syrup'],
    ['a cough syrup + two aspirin', '2|aspirin; 1|syrup'],
    ['2 aspirin+1 syrup', '2|aspirin; 1|syrup'],
    ['2 aspirin,1 syrup', '2|aspirin; 1|syrup'],
    ['2 aspirin 1 syrup', '2|aspirin; 1|syrup'],
    ['2x aspirin 1x syrup', '2|aspirin; 1|syrup'],
    ['aspirin x2 syrup (x1)', '2|aspirin; 1|syrup'],
    ['- 2 aspirin\n- 1 syrup', '2|aspirin; 1|syrup'],
    ['• 2 aspirin • 1 syrup', '2|aspirin; 1|syrup'],
    ['1. 2 aspirin\n2. a syrup', '2|aspirin; 1|syrup'],
    ['2 aspirin, please, and 1 syrup thanks', '2|aspirin; 1|syrup'],
    ['1 aspirin, 1 syrup, 1 Aspirin', '2|aspirin; 1|syrup'],
    ['dois aspirinas e um xarope', '2|aspirin; 1|syrup', 'pt-BR'],
    ['dos aspirinas y un jarabe por favor', '2|aspirin; 1|syrup', 'es'],
    ['half a dozen eggs and 2 dozen eggs', '30|eggs'],
    ['vinte e dois ovos e meia dúzia de ovos', '28|eggs', 'pt-BR'],
    ['media docena de huevos', '6|eggs', 'es'],
    ['2 ibuprofen 400', '2|ibuprofen 400'],
    ['ibuprofen 400 x2', '2|ibuprofen 400'],
    ['2 7up, 3 vitamin b12', '2|7up; 3|vitamin b12'],
    ['2 500 mg aspirin', '2|500 mg aspirin'],
    ['2 "gel, 50 g"', '2|gel, 50 g'],

    ['aspirin and syrup', '~ 1|aspirin; 1|syrup'],
    ['1. aspirin 2. syrup', '~ 1|aspirin; 1|syrup'],
    ['2 boxes of aspirin', '~ 2|aspirin'],
    ['duas caixas de aspirina e o xarope', '~ 2|aspirin; 1|syrup', 'pt-BR'],
    ['vitamina e e 2 aspirinas', '~ 2|aspirin; 1|vitamin e', 'pt-BR'],
    ['ibuprofen 400', '~ 1|ibuprofen 400'],
    ['500 mg aspirin', '~ 1|500 mg aspirin'],
    ['7 up', '~ 1|7 up'],
    ['2 salt and vinegar crisps and syrup', '~ 2|salt and vinegar crisps; 1|syrup'],
    ['2 no more tears', '~ 2|no more tears'],

    ['aspirin 2', '? 2|aspirin'],
    ['aspirin two', '? 2|aspirin'],
    ['aspirin: 2\nsyrup - 1', '? 2|aspirin; 1|syrup'],
    ['2. aspirin', '? 2|aspirin'],
    ['-2 aspirin', '? 2|aspirin'],
    ['1 - aspirin\n2 - syrup', '? 1|aspirin; 2|syrup'],
    ['2 kg rice', '? 2|rice'],
    ['20 g of rice', '! 20 g of rice: item unreadable'],
    ['50 ml syrup', '! 50 ml syrup: item unreadable'],

    ['2 aspirin and 1 unicorn', '! 1 unicorn: item unreadable'],
    ['aspirin, 2', '! 2: item unreadable'],
    ['1.5 aspirin', '! 1.5 aspirin: quantity unreadable'],
    ['1,5 kg rice', '! 1,5 kg rice: quantity unreadable'],
    ['0 aspirin, 2 aspirin', '! 0 aspirin: quantity too_small'],
    ['60 aspirin, 2 syrup, 60 aspirin', '! 60 aspirin: quantity too_large'],
    ['aspirin, syrup, eggs, rice, 7up, ibuprofen, vitamin e', '! too_many_lines'],
    [' , ', '! unreadable'],
  ]));

describe('items that may be any text', () =>
  reads(free, [
    ['2 boxes of aspirin and a cough syrup', '2|boxes of aspirin; 1|cough syrup'],
    ['2 ibuprofen 400', '2|ibuprofen 400'],
    ['2 x 500mg aspirin', '2|500mg aspirin'],
    ['2 12 inch pizzas', '2|12 inch pizzas'],
    ['2 gauze 10 x 10', '2|gauze 10 x 10'],
    ['2 Dr. Pepper. 1 tea', '2|Dr. Pepper; 1|tea'],
    ['2 "salt and vinegar crisps"', '2|salt and vinegar crisps'],
    ['vitamin b12, 7up', '~ 1|7up; 1|vitamin b12'],
    ['doce de leite', '~ 1|doce de leite', 'pt-BR'],
    ['2 salt and vinegar crisps', '? 2|salt and vinegar crisps OR 2|salt; 1|vinegar crisps'],
    ['2 aspirin 1 syrup', '? 2|aspirin 1 syrup OR 2|aspirin; 1|syrup'],
    ['omeprazole 20', '? 20|omeprazole OR 1|omeprazole 20'],
    ['ibuprofen 400', '? 1|ibuprofen 400'],
    ['7 up', '? 1|7 up'],
    ['1,5 kg rice', '? 1|1,5 kg rice'],
    ['tres leches cake', '? 3|leches cake OR 1|tres leches cake'],
    ['tea 1, milk 2, jam 3', '! tea 1: item unclear'],
    [`2 ${'a'.repeat(41)}`, `! 2 ${'a'.repeat(41)}: item too_long`],
  ]));

describe('ids', () =>
  reads(skus, [
    ['2 sku-1 3 SKU 2', '2|SKU-1; 3|SKU-2'],
    ['sku 12, 2 × 7', '~ 1|SKU-12; 2|SKU-7'],
    ['12 x 2', '? 12|SKU-2'],
  ]));

describe('quantities with a unit', () =>
  reads(kilos, [
    ['1,5 kg de arroz e meio quilo de feijão', '1.5|arroz; 0.5|feijão', 'pt-BR'],
    ['a kilo and a half of rice and 2kg beans', '2|beans; 1.5|rice'],
    ['rice 1.5 kg', '1.5|rice'],
    ['0.1 kg rice, 0.2 kg rice', '0.3|rice'],
    ['0.1 kg rice', '! 0.1 kg rice: quantity too_small'],
    ['2 apples', '? 2|apples'],
    ['2x apples', '? 2|apples'],
    ['rice', '! rice: quantity unreadable'],
    ['500 g rice', '? 0.5|rice'],
    ['1/2 kg de arroz y 250g de queso', '? 0.5|arroz; 0.25|queso', 'es'],
    ['½ kg rice', '? 0.5|rice'],
    ['1 1/2 kg rice', '! 1 1/2 kg rice: item unclear'],
    ['2 lb rice', '! 2 lb rice: quantity other_unit'],
    ['1.500 kg de arroz', '! 1.500 kg de arroz: quantity ambiguous', 'es'],
  ]));

describe('counts beside measures', () => {
  const count = { type: 'integer', min: 1, max: 24 } as const;
  const deli = listOf(known.of, { ...kilos.quantity, max: '5', count } as ListSpec['quantity']);

  reads(deli, [
    ['a dozen eggs and half a kilo of rice', '12|eggs; 0.5 kg|rice'],
    ['2 ovos e 1,5 kg de rice', '2|eggs; 1.5 kg|rice', 'pt-BR'],
    ['2kg rice, eggs x2, a syrup', '2|eggs; 2 kg|rice; 1|syrup'],
    ['a kilo of rice, rice 0.5 kg, 2 eggs, 3 eggs', '5|eggs; 1.5 kg|rice'],
    ['2 boxes of eggs, syrup', '~ 2|eggs; 1|syrup'],
    ['0.5 rice', '? 0.5 kg|rice'],
    ['2 rice, 1 kg rice', '! 1 kg rice: quantity unreadable'],
    ['300 g of rice and 2 eggs', '? 2|eggs; 0.3 kg|rice'],
    ['6 kg rice', '! 6 kg rice: quantity too_large'],
    ['25 eggs', '! 25 eggs: quantity too_large'],
  ]);

  test.each(CORE_LANGUAGES)('what is shown in %s reads back', (language) => {
    const value = [
      { item: 'eggs', quantity: 2 },
      { item: 'rice', quantity: '1.25 kg' },
    ];

    expect(read(deli, showArg(deli, value, language), language)).toEqual({ value });
    expect(checkArg(deli, value)).toEqual({ value });
  });
});

test.each<[string, Language?]>([
  ['2 aspirin, no syrup'],
  ['2 aspirin without syrup'],
  ['2 aspirin or syrup'],
  ['syrup instead of aspirin'],
  ['2 or 3 aspirin'],
  ['2-3 aspirin'],
  ['½ aspirin'],
  ['a couple of aspirin'],
  ['aspirin and syrup, 2 each'],
  ['2 aspirin, ~1 syrup~'],
  ['2 aspirin and'],
  ['2 aspirin, no syrup', 'pt-BR'],
  ['2 aspirinas sem xarope', 'pt-BR'],
  ['2 aspirinas o jarabe', 'es'],
])('“%s” gives no list, and none to choose', (...[text, language]) => {
  for (const spec of [known, free])
    expect(told(read(spec, text, language))).toMatch(/^! .*unclear/);
});

describe('whatever the list', () => {
  const RUNS = { seed: 18, numRuns: 300 };
  const PIECES = [
    ...[
      '2',
      '10',
      '1,5',
      '0',
      'two',
      'a',
      'half',
      'dozen',
      'x',
      'x2',
      '×',
      'kg',
      'mg',
      'boxes',
      'of',
    ],
    ...[
      'and',
      'e',
      'y',
      '+',
      ',',
      ';',
      '\n',
      '-',
      '•',
      '1.',
      '2)',
      '"',
      '“',
      '”',
      '«',
      'no',
      'please',
    ],
    ...['aspirin', 'syrup', '7up', 'b12', '٢', '²', '~', '\u200b'],
  ];
  const texts = fc
    .array(fc.tuple(fc.constantFrom(...PIECES), fc.constantFrom(' ', ' ', ' ', '')), {
      maxLength: 9,
    })
    .map((pieces) => pieces.flat().join(''));
  const languages = fc.constantFrom(...CORE_LANGUAGES);
  const valueOf = (reading: Reading) => ('value' in reading ? reading.value : undefined);

  function linesFor(spec: ListSpec): fc.Arbitrary<Line[]> {
    const typed = { enum: fc.constantFrom(...PRODUCTS), id: fc.nat(999).map(String) };
    const items = (typed[spec.of.type as 'id'] ?? fc.oneof(texts, fc.string({ unit: 'grapheme' })))
      .map((text) => valueOf(readArg(spec.of, text, { language: 'en', phone: null, today: '' })))
      .filter((item) => typeof item === 'string');
    const quantities =
      spec === kilos
        ? fc.integer({ min: 250, max: 16_000 }).map((grams) => String(grams / 1000))
        : fc.integer({ min: 1, max: 16 });
    return fc.array(fc.record({ item: items, quantity: quantities }), {
      minLength: 1,
      maxLength: 6,
    });
  }
  const specs = fc.constantFrom(known, free, skus, kilos);
  const lists = specs.chain((spec) => fc.tuple(fc.constant(spec), linesFor(spec)));

  test('any text gives a canonical value or a problem', () =>
    fc.assert(
      fc.property(
        specs,
        fc.oneof(texts, fc.string({ unit: 'binary' })),
        languages,
        (spec, text, language) => {
          const reading = read(spec, text, language);
          const values =
            'readings' in reading ? reading.readings : [valueOf(reading)].filter(Boolean);
          for (const value of values) expect(checkArg(spec, value)).toEqual({ value });
        },
      ),
      { ...RUNS, numRuns: 2000 },
    ));

  test('the order of its lines does not change its value', () =>
    fc.assert(
      fc.property(
        lists.chain(([spec, lines]) =>
          fc.tuple(
            fc.constant(spec),
            fc.constant(lines),
            fc.shuffledSubarray(lines, { minLength: lines.length }),
          ),
        ),
        ([spec, lines, shuffled]) => {
          const typed = shuffled.map((line) => showArg(spec, [line], 'en')).join('\n');
          const { value } = canonicalList(spec, lines) as { value: Line[] };
          expect([valueOf(checkArg(spec, shuffled)), valueOf(read(spec, typed))]).toEqual([
            value,
            value,
          ]);
        },
      ),
      RUNS,
    ));

  test('what is shown reads back to the same value', () =>
    fc.assert(
      fc.property(lists, languages, ([spec, lines], language) => {
        const { value } = canonicalList(spec, lines) as { value: Line[] };
        expect(valueOf(read(spec, showArg(spec, value, language), language))).toEqual(value);
      }),
      RUNS,
    ));

  test.each(['a and ', '2 ', '2 a ', 'e ', '“', '1. ', 'x2 ', 'tea 2 '])(
    'the longest message of “%s” gets an answer',
    (piece) => {
      for (const spec of [known, free])
        for (const length of [1900, 8000])
          expect(read(spec, piece.repeat(length / piece.length))).toHaveProperty('problem');
    },
  );
});
