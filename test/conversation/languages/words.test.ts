import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import { SIGN_IN_WORDS } from '../../../src/conversation/act/sign-in.ts';
import { Reader } from '../../../src/conversation/languages/reader.ts';
import { requestIn } from '../../../src/conversation/takeover/requests.ts';
import { interpret } from '../../../src/conversation/understand/interpret.ts';
import { stopWordIn } from '../../../src/conversation/understand/stop-words.ts';
import { tidy } from '../../../src/conversation/understand/tidy.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { CORE_LANGUAGES, type Language } from '../../../src/values/language.ts';
import { fill, placeholdersIn } from '../../../src/values/template.ts';

const folder = new URL('../../../registry/', import.meta.url);
const built = buildRegistry(
  Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(new URL(name, folder), 'utf8')]),
  ),
);
if (built.problems.length > 0) throw new Error(JSON.stringify(built.problems));
const registry = built.registry!;
const commands = [...registry.commands.values()];
const ID = 'C-0123456789AB';

function flatten(value: unknown, path: string): [string, string][] {
  if (typeof value === 'string') return [[path, value]];
  return Object.entries(value ?? {}).flatMap(([key, each]) => flatten(each, `${path}.${key}`));
}

/** All that Onceward and the shop say in one language, by where it is declared. */
function sentences(language: Language) {
  const declared = commands.flatMap(({ id, summary, reply, pendingReply, refusals, args }) => {
    const asks = Object.entries(args).map(([name, { ask }]) => [`ask.${name}`, ask] as const);
    return Object.entries({
      summary,
      reply,
      pendingReply,
      ...refusals,
      ...Object.fromEntries(asks),
    }).flatMap(([name, text]) => flatten(text?.[language], `${id}.${name}`));
  });
  const own = flatten(new Reader(language, new Date(), 'UTC').words, 'words');
  // A reply that is one placeholder has no words to translate.
  return [...own, ...declared].filter(([, text]) => !/^\{[\w.]+\}$/.test(text));
}

function eachSentence<T>(language: Language, map: (text: string, path: string) => T) {
  return Object.fromEntries(sentences(language).map(([path, text]) => [path, map(text, path)]));
}

/** What each `*word*` of a sentence does when it is sent, by the phrases of that language alone. */
const instructions = (language: Language) =>
  eachSentence(language, (text, path) =>
    Array.from(text.matchAll(/\*([^*]+)\*/g), ([, words], index) => {
      const id = path.endsWith('roles_held') ? 'A-0123456789AB' : ID;
      const values: Record<string, string> = {
        id,
        code: '123456',
        order: 'ORD-7',
        'result.order': 'ORD-7',
      };
      // This sentence names the parts of one command apart.
      const opening =
        path === 'words.list.unresolved' && index > 0 ? `${/\*(.+?)\*/.exec(text)![1]} ${ID} ` : '';
      const typed = tidy(opening + fill(words, (name) => values[name])).text;
      const request = requestIn(typed);
      if (request?.languages.includes(language)) return { wants: request.wants };
      if (SIGN_IN_WORDS.test(typed)) return { wants: 'console' };
      const stopWord = stopWordIn(typed);
      if (stopWord?.languages.includes(language)) return { wants: stopWord.kind };
      const read = interpret(
        registry,
        typed,
        { language, phone: null, today: '2030-01-01' },
        false,
        () => true,
      );
      const { match } = read;
      const isTaken =
        match.kind === 'matched' ||
        (match.kind === 'incomplete' && path === 'words.list.unresolved');
      return isTaken && read.language === language
        ? { command: match.command.id, args: match.args }
        : `not taken: ${typed}`;
    }),
  );

test('every English instruction is a command', () => {
  const all = Object.values(instructions('en')).flat();

  expect(all).toContainEqual({ command: 'onceward.resolve', args: { id: ID, outcome: 'failed' } });
  expect(all.filter((each) => typeof each === 'string')).toEqual([]);
});

describe.each(CORE_LANGUAGES.filter((language) => language !== 'en'))('in %s', (language) => {
  test('every instruction does what the English one does', () => {
    expect(instructions(language)).toEqual(instructions('en'));
  });

  test('every sentence is there, with the placeholders of the English one', () => {
    const placeholders = (text: string) => placeholdersIn(text).sort();

    expect(eachSentence(language, placeholders)).toEqual(eachSentence('en', placeholders));
  });

  test('every argument has a name in that language, but for "id", which all three use', () => {
    const unlabelled = commands.flatMap(({ args }) =>
      Object.keys(args).filter((name) => !args[name].label?.[language]),
    );

    expect(new Set(unlabelled)).toEqual(new Set(['id']));
  });
});
