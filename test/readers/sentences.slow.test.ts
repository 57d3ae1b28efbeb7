// The whole way from a typed message to a command, on the example shop's registry.
import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { train } from '../../src/conversation/understand/free/classifier/classifier.ts';
import { interpret } from '../../src/conversation/understand/interpret.ts';
import { readWithLines } from '../../src/conversation/understand/line-breaks.ts';
import { tryReading } from '../../src/conversation/understand/try-reading.ts';
import { readArg } from '../../src/registry/args/read.ts';
import { momentOf } from '../../src/registry/args/reading.ts';
import { buildRegistry } from '../../src/registry/registry.ts';
import { pageOf } from '../support/manual.js';
import { check, TIMEOUT } from './runs.ts';

const names = readdirSync(new URL('../../registry', import.meta.url));
const registry = buildRegistry(
  Object.fromEntries(names.map((name) => [name, pageOf(`registry/${name}`)])),
).registry!;
const classifier = await train(registry);
const moment = momentOf('America/Sao_Paulo', new Date('2026-12-21T15:00:00Z'));

function read(message: string, spoken: string) {
  const writer = { language: spoken, phone: null, ...moment };
  const usable = () => true;
  const { text, match, language } = readWithLines(registry, message, (words) =>
    interpret(registry, words, writer, false, usable),
  );
  return tryReading(classifier, match, { registry, text, writer: { ...writer, language }, usable });
}

const language = fc.constantFrom('en', 'pt-BR', 'es', 'fr', 'id', 'hi', 'ar');
const WORDS = `pay pagar to para a order refund ORD-7 acme espresso lattes please not não no and y e
  mil k million hundred cinco vinte meia half dozen reais dollars R$ $ € yes confirm undo again ref note
  tomorrow 1 25 0 007 1,000 1.000 2,5 25.50 1e3 -5 ٢٥ २५ ２５ ½ , . ; : ? ! # * _ ( ) " ’ @ / % 👍`.split(
  /\s+/,
);
const token = fc.oneof(
  { weight: 9, arbitrary: fc.constantFrom(...WORDS) },
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const gap = fc.constantFrom(' ', ' ', ' ', '', '\n', '\u00a0', '\u200f');
const noise = fc
  .array(fc.tuple(token, gap), { maxLength: 14 })
  .map((parts) => parts.flat().join(''));

test(
  'no message throws, and an amount that is read is a whole number within its limits',
  () => {
    const message = fc.tuple(fc.constantFrom('', 'pay ', 'order ', 'pagar '), noise);
    check(
      fc.property(message, language, (parts, spoken) => {
        const { starts, args } = read(parts.join(''), spoken);
        if (starts !== 'payout.send' || !args.amount) return;
        expect(Number.isInteger(args.amount.minor)).toBe(true);
        expect(args.amount.minor).toBeGreaterThan(0);
        expect(args.amount.minor).toBeLessThanOrEqual(500_000);
      }),
      600,
    );
  },
  TIMEOUT,
);

const SENTENCES = {
  en: [
    'pay # to acme',
    'Please pay # to ACME, thanks!',
    'hi, could you pay acme #?',
    'send # to acme',
  ],
  'pt-BR': ['pagar # para acme', 'Oi, por favor pagar # para acme. Obrigada', 'manda # pra acme'],
  es: ['pagar # a acme', 'Hola, quiero pagar # a acme, gracias', 'por favor págale # a acme'],
};

test(
  'an amount in a sentence is read as it was meant, or not at all',
  () => {
    let understood = 0;
    const sentence = fc.constantFrom(
      ...Object.entries(SENTENCES).flatMap(([spoken, all]) => all.map((text) => [spoken, text])),
    );
    const cents = fc.oneof(
      fc.integer({ min: 1, max: 900_000 }),
      fc.integer({ min: 1, max: 9000 }).map((whole) => whole * 100),
    );
    const style = fc.record({
      useGrouping: fc.boolean(),
      minimumFractionDigits: fc.constantFrom(0, 2),
    });
    const locale = fc.constantFrom('en-US', 'pt-BR', 'fr-FR', 'de-CH', 'en-IN', 'ar-EG');
    const mark = fc.constantFrom('#', '$#', '$ #', 'US$ #', '# USD', '#$', '# dollars');
    check(
      fc.property(
        sentence,
        cents,
        style,
        locale,
        mark,
        ([spoken, text], minor, options, tag, around) => {
          const amount = around.replace('#', () => (minor / 100).toLocaleString(tag, options));
          const { args } = read(
            text.replace('#', () => amount),
            spoken,
          );
          if (!args.amount) return;
          understood++;
          expect(args.amount).toEqual({ currency: 'USD', minor });
        },
      ),
      600,
    );
    expect(understood).toBeGreaterThan(100);
  },
  TIMEOUT,
);

test(
  'words in an amount’s place never throw, and a lone figure keeps its digits',
  () => {
    const spec = registry.commands.get('payout.send')!.args.amount;
    const digitsOf = (text: string) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
    const figure = fc.string({ unit: fc.constantFrom(..."001259.,.,' $"), maxLength: 12 });
    check(
      fc.property(
        fc.oneof(noise, figure),
        fc.constantFrom('en', 'pt-BR', 'es'),
        (typed, spoken) => {
          const reading = readArg(spec, typed, { language: spoken, phone: null, ...moment });
          if ('value' in reading && /^[\d.,' $]+$/.test(typed))
            expect(digitsOf(String(reading.value.minor))).toBe(digitsOf(typed));
        },
      ),
      2000,
    );
  },
  TIMEOUT,
);
