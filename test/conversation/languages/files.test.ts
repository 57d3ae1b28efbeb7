import { readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { Ajv } from 'ajv';
import { parse } from 'yaml';
import { en } from '../../../src/conversation/languages/en.ts';
import { languageNotices } from '../../../src/conversation/languages/files/notices.ts';
import { languageSchema } from '../../../src/conversation/languages/files/schema.ts';
import { startingFile } from '../../../src/conversation/languages/files/starting-file.ts';
import { Reader } from '../../../src/conversation/languages/reader.ts';
import { showDate } from '../../../src/registry/args/calendar.ts';
import { ON_RECORD_WORDS, onRecordText } from '../../../src/registry/languages/on-record.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { BUILT_IN_LANGUAGES } from '../../../src/values/language.ts';
import { MINUTE } from '../../../src/values/time.ts';

function open(language: string, body: string) {
  const { registry, problems } = buildRegistry({
    'own.yaml': `defines_language: ${language}\n${body}`,
  });
  expect(problems).toEqual([]);
  const warnings = languageNotices(registry!.languageFiles).map(
    ({ about, message }) => `${about} ${message}`,
  );
  return {
    registry: registry!,
    warnings,
    reader: new Reader(language, new Date(), 'UTC', registry),
  };
}

describe('a rewording', () => {
  test('takes the place of one text, in its own registry only, and changes no digest', () => {
    const { reader, warnings, registry } = open(
      'en',
      'texts: { button: { confirm: Go ahead } }\nbuilt_ins: { grant: { summary: Promote } }',
    );
    const grant = registry.commands.get('onceward.grant')!;

    expect(warnings).toEqual([]);
    expect(reader.words).toEqual({ ...en, button: { ...en.button, confirm: 'Go ahead' } });
    expect(reader.pick(grant.summary)).toBe('Promote');
    expect(grant.digest).toBe(buildRegistry({}).registry!.commands.get(grant.id)!.digest);
    expect(new Reader('en', new Date(), 'UTC').words.button.confirm).toBe('Confirm');
  });

  test.each([
    ['command', 'confirmStrict: Tap within {time}', 'it lacks {code}'],
    ['command', 'retryHint: Send retry {id} {name}', '{name} means nothing here; use only {id}'],
    ['cause', 'undo: This undoes {id}', 'it lacks {what}'],
    ['button', 'confirm: Yes, please go right ahead', 'write at most 20 characters'],
    ['button', 'confirm: "\\u200b"', 'write some text'],
    ['button', 'confirm: [a]', 'write some text'],
    ['button', 'discard: ✅ CONFÍRM!', 'it looks like texts.button.confirm'],
    ['button', 'approve: Descartar', 'it looks like texts.button.discard'],
    ['state', 'failed: Done.', 'it looks like texts.state.executed'],
    ['unit', 'day: a|b|c', 'write one form, two as in'],
    ['chat', `unknown: ${'a'.repeat(501)}`, 'write at most 500 characters'],
  ])('of %s, %.40s, is not used', (section, line, why) => {
    const { reader, warnings } = open('en', `texts:\n  ${section}:\n    ${line}`);
    const key = `texts.${section}.${line.split(':')[0]}`;

    expect(warnings).toEqual([expect.stringContaining(`own.yaml:4 ${key}: is not used: ${why}`)]);
    expect(reader.words).toEqual(en);
  });

  test.each([
    ['en', '{ confirm: Discard, discard: Confirm }', ['Confirm', 'Discard']],
    ['en', '{ confirm: Proceed, discard: Proceeds }', ['Confirm', 'Discard']],
    ['fr', '{ confirm: Abandonner, discard: Laisser }', ['Confirmer', 'Laisser']],
  ])('in %s, the buttons %s cannot be taken for each other', (language, buttons, titles) => {
    const { confirm, discard } = open(language, `texts: { button: ${buttons} }`).reader.words
      .button;

    expect([confirm, discard]).toEqual(titles);
  });
});

test.each([
  [
    'en',
    'texts:\n  chat:\n    unknwon: Eh?',
    'own.yaml:4 texts.chat.unknwon: is not a key of a language file; did you mean texts.chat.unknown?',
  ],
  ['en', '__proto__: { a: b }', 'own.yaml:2 __proto__: is not a key'],
  ['en', 'texts: hello', 'own.yaml:2 texts: is not used: write a map'],
  ['es', "formats: { decimal_separator: ',' }", 'how es writes and reads values is fixed'],
  ['fr', 'built_ins: { yes: { phrases: [non] } }', 'it looks like built_ins.no.phrases'],
  ['fr', "built_ins: { undo: { phrases: ['oups {who}'] } }", '{who} is not an argument'],
  ['fr', "formats: { thousands_separator: ',' }", 'both separators are the same'],
  ['fr', 'formats: { months: [a, b] }', 'list all 12'],
])('the check of a file for %s with %j warns', (language, body, warning) => {
  expect(open(language, body).warnings).toEqual([expect.stringContaining(warning)]);
});

test('a date that could not be read again is shown in figures', () => {
  const { reader, warnings } = open('fr', "formats: { date: '{month} {year}' }");

  expect(showDate('2027-03-04', reader.locale)).toBe('2027-03-04');
  expect(warnings).toEqual([expect.stringContaining('own.yaml:2 formats.date: a date written so')]);
});

test('what a new language lacks is named at its section, and is said in English', () => {
  const { reader, warnings } = open('de', 'texts:\n  unit: { day: Tag|Tage }');

  expect(warnings).toContain('own.yaml:3 texts.unit: English stands in for second, minute, hour');
  expect(reader.words).toEqual({ ...en, unit: { ...en.unit, day: 'Tag|Tage' } });
});

test.each([
  ['language: de', 'a.yaml:1 language: de is not a language here'],
  ['not_commands:\n  en: [a]\n  pt: [b]', 'a.yaml:3 not_commands.pt: pt is not a language here'],
  ['defines_language: German', 'a.yaml:1 defines_language: write a language tag'],
])('a registry with %j is refused', (text, problem) => {
  const { problems } = buildRegistry({ 'a.yaml': text });

  expect(problems.map(({ file, line, message }) => `${file}:${line} ${message}`)).toEqual([
    expect.stringContaining(problem),
  ]);
});

test('Arabic counts minutes in the dual, the plural and the singular', () => {
  const reader = new Reader('ar', new Date(), 'UTC');

  expect([2, 5, 15].map((count) => reader.duration(count * MINUTE))).toEqual([
    'دقيقتين',
    '5 دقائق',
    '15 دقيقة',
  ]);
});

describe('the starting file', () => {
  const schema = JSON.parse(
    readFileSync(new URL('../../../schemas/language.json', import.meta.url), 'utf8'),
  );
  const fits = new Ajv({ strict: false }).compile(schema);

  test("has today's schema, which refuses a misspelt key", () => {
    expect(schema).toEqual(JSON.parse(JSON.stringify(languageSchema())));
    expect(fits({ defines_language: 'de', texts: { chat: { unknwon: 'Wie?' } } })).toBe(false);
  });

  test.each([...BUILT_IN_LANGUAGES.map((each) => [each, each]), ['de', 'en'], ['gl', 'pt-BR']])(
    'for %s from %s passes the check, and says what its source does',
    (language, from) => {
      const text = startingFile(language, from);
      const { reader, warnings } = open(language, text.replace(/^defines_language.*/m, ''));

      expect(fits(parse(text))).toBe(true);
      expect(warnings).toEqual([]);
      expect(reader.words).toEqual(new Reader(from, new Date(), 'UTC').words);
    },
  );
});

test('the state that a prompt of resolve has stored is shown in the words of a file', () => {
  const stored = structuredClone(ON_RECORD_WORDS.unsent);

  expect(open('fr', '').reader.pick(onRecordText(stored))).toBe('pas encore envoyé');
  expect(open('en', 'on_record: { unsent: queued }').reader.pick(onRecordText(stored))).toBe(
    'queued',
  );
});
