import { describe, expect, test } from '@jest/globals';
import { entriesOf, listOf, valueOf } from '../../../src/conversation/languages/files/entries.ts';
import { fields } from '../../../src/conversation/languages/files/fields.ts';
import { missingFrom } from '../../../src/conversation/languages/files/notices.ts';
import { mayBeIn, shippedFile } from '../../../src/conversation/languages/files/shipped.ts';
import { packOf } from '../../../src/conversation/languages/pack.ts';
import { WORD_KINDS } from '../../../src/conversation/languages/vocabulary.ts';
import { requestIn } from '../../../src/conversation/takeover/requests.ts';
import { OPENERS } from '../../../src/conversation/understand/file-phrases.ts';
import { interpret } from '../../../src/conversation/understand/interpret.ts';
import { fileStopWordIn, stopWordIn } from '../../../src/conversation/understand/stop-words.ts';
import { tidy } from '../../../src/conversation/understand/tidy.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { BUILT_IN_LANGUAGES, isCore } from '../../../src/values/language.ts';
import { fill, placeholdersIn } from '../../../src/values/template.ts';

const registry = buildRegistry({}).registry!;
const texts = [...fields()].filter(([, { core }]) => typeof core?.en === 'string');

/** What happens when someone who uses the language sends these words. */
function effectOf(words: string, language: string, key: string) {
  const id = key.endsWith('roles_held') ? 'A-0123456789AB' : 'C-0123456789AB';
  const { text } = tidy(fill(words, (name) => ({ id, code: '123456' })[name] ?? name));
  const writer = { language, phone: null, today: '2030-01-01' };
  const { match, language: after } = interpret(registry, text, writer, false, () => true);
  return {
    keepsLanguage: after === language,
    command: 'command' in match ? [match.kind, match.command.id, match.args] : undefined,
    consent: (stopWordIn(text) ?? fileStopWordIn(registry, text, language))?.kind,
    wants: requestIn(text, language, packOf(registry, language).vocabulary)?.wants,
  };
}

describe.each(BUILT_IN_LANGUAGES.filter((language) => !isCore(language)))('%s', (language) => {
  const refused: string[] = [];
  const layers = [
    entriesOf(shippedFile(language)!, (_, path, why) => refused.push(`${path.join('.')} ${why}`)),
  ];
  const each = <T>(map: (text: string, key: string, language: string) => T) => ({
    own: texts.map(([key]) => [key, map(valueOf(layers, key, language) as string, key, language)]),
    english: texts.map(([key, { core }]) => [key, map(core!.en as string, key, 'en')]),
  });

  test('has every text, phrase, format and list of words, and nothing else', () => {
    expect(refused).toEqual([]);
    expect(Object.fromEntries(missingFrom(layers))).toEqual({});
    expect(WORD_KINDS.filter((kind) => listOf(layers, `words.${kind}`).length === 0)).toEqual([]);
  });

  test('has the placeholders of English', () => {
    const { own, english } = each((text) => placeholdersIn(text).sort());
    const isSentence = ([key]: unknown[]) => !String(key).startsWith('texts.unit.');

    expect(own.filter(isSentence)).toEqual(english.filter(isSentence));
  });

  test('tells people to send words that do what the English ones do', () => {
    const { own, english } = each((text, key, spoken) =>
      Array.from(text.matchAll(/\*([^*]+)\*/g), ([, words]) => effectOf(words, spoken, key)),
    );

    expect(own).toEqual(english);
  });

  test('is loaded by each of the words that anybody may type, and not by English', () => {
    const open = [
      ...OPENERS.map((action) => `built_ins.${action}.phrases`),
      ...['stop', 'unsubscribe', 'start'].map((kind) => `words.${kind}`),
    ].flatMap((key) => listOf(layers, key));

    expect(open.filter((words) => !mayBeIn(words, []).has(language))).toEqual([]);
    expect(mayBeIn('what is my balance', []).size).toBe(0);
  });
});
