// Reads a message against a registry, in whichever of its languages it was written.
import { isDeepStrictEqual } from 'node:util';
import { fileLocale } from '../../registry/args/locale.ts';
import { hasList, type Writer } from '../../registry/args/spec.ts';
import type { Command } from '../../registry/command.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Phrase } from '../../registry/wording/phrase.ts';
import { slices } from '../../scheduling/slices.ts';
import { extend } from '../../values/extend.ts';
import { CORE_LANGUAGES, isCore, languagesIn, type Language } from '../../values/language.ts';
import { packOf } from '../languages/pack.ts';
import type { Vocabulary } from '../languages/vocabulary.ts';
import { matchCourteously, openArgs, type Found, type Matched } from './courteous-match.ts';
import { hasEverydayWords, heedingWords } from './everyday-words.ts';
import { fileMatcher, outranks, type Wording } from './file-phrases.ts';
import { createMatcher, type Match, type Matcher } from './match.ts';
import { begunIn, languagesOfWords, likeliest, openedIn } from './spoken-language.ts';

export interface Interpretation {
  readonly match: Match<Command>;
  /** The writer's language, or the one that their words show. */
  readonly language: Language;
  /** What the message means word for word, if that is something else. Its key may be stored. */
  readonly literal?: Matched | undefined;
}

const matchers = new WeakMap<Registry, Matcher<Wording>>();

function wordingsOf(command: Command): Wording[] {
  const shapeOf = ({ parts }: Phrase): string => JSON.stringify(parts);
  const shapes = languagesIn(command.phrases).map(
    (language) => [language, new Set(command.phrases[language]?.map(shapeOf))] as const,
  );
  const wordings = new Map<string, Wording & { phrases: Phrase[] }>();
  const seen = new Set<string>();
  for (const phrase of Object.values(command.phrases).flat()) {
    const shape = shapeOf(phrase);
    if (seen.has(shape)) continue;
    seen.add(shape);
    const languages = shapes.flatMap(([language, its]) => (its.has(shape) ? [language] : []));
    const wording = wordings.get(languages.join()) ?? {
      command,
      languages,
      args: command.args,
      phrases: [],
    };
    wording.phrases.push(phrase);
    wordings.set(languages.join(), wording);
  }
  return [...wordings.values()];
}

function matcherOf(registry: Registry): Matcher<Wording> {
  const matcher =
    matchers.get(registry) ?? createMatcher([...registry.commands.values()].flatMap(wordingsOf));
  matchers.set(registry, matcher);
  return matcher;
}

/** Makes the matcher ahead of the first message, and lets other work go on meanwhile. */
export async function prepareMatcher(registry: Registry): Promise<void> {
  const [wordings, pause] = [[] as Wording[], slices()];
  for (const command of registry.commands.values()) {
    wordings.push(...wordingsOf(command));
    await pause();
  }
  matchers.set(registry, createMatcher(wordings));
}

/** A registry's own `language french` was there before the built-in one, and wins. */
function namesFileLanguage({ id }: Command, name: unknown): boolean {
  return id === 'onceward.language' && typeof name === 'string' && !isCore(name);
}

/** One command that matches the same way in two languages has one reading, not two. */
function byCommand(match: Match<Wording>): Match<Command> {
  if (match.kind === 'unknown')
    return {
      kind: 'unknown',
      get near() {
        return [...new Set(match.near.map(({ command }) => command))];
      },
    };
  if (match.kind !== 'ambiguous') return { ...match, command: match.command.command };
  const readings = match.readings
    .map(({ command: { command }, args }) => ({ command, args }))
    .filter(
      (reading, index, all) =>
        all.findIndex(
          (other) =>
            other.command === reading.command && isDeepStrictEqual(other.args, reading.args),
        ) === index,
    );
  const kept = readings.some(({ command }) => !command.builtIn)
    ? readings.filter(({ command, args }) => !namesFileLanguage(command, args.name))
    : readings;
  const [only, another] = kept;
  return only && !another ? { kind: 'matched', ...only } : { kind: 'ambiguous', readings: kept };
}

/** The languages that a message may be in. One that is not whole shows only by how it begins. */
function spokenIn(registry: Registry, match: Match<Wording>, text: string): readonly Language[] {
  if (match.kind === 'matched') return match.command.languages;
  if (match.kind === 'ambiguous') return [];
  return match.kind === 'unknown' ? openedIn(registry, text) : begunIn(match.command.command, text);
}

/** The phrase narrows the languages down, and the other words choose among them. */
function languageOf(registry: Registry, text: string, found: Found, writer: Writer): Language {
  const isUnknown = found.match.kind === 'unknown';
  // `de`, `que` and `la` are French too, so only a phrase takes a person out of a file's language.
  if (!isCore(writer.language)) return likeliest(found.spoken(), writer);
  // With no phrase to go by, one word among several may be a name.
  const evident = isUnknown ? languagesOfWords(text, CORE_LANGUAGES, 2) : [];
  if (evident.length > 0) return likeliest(evident, writer);
  const opened = isUnknown ? openedIn(registry, text) : [];
  const spoken = opened.length > 0 ? opened : found.spoken();
  const told = languagesOfWords(text, spoken);
  return likeliest(told.length > 0 ? told : spoken, writer);
}

function isSame(a: Matched, b: Match<Command>): boolean {
  return b.kind === 'matched' && a.command === b.command && isDeepStrictEqual(a.args, b.args);
}

/**
 * Reads a message word for word, and then, unless that leaves nothing to wonder about, with its
 * courtesy, number words and the like.
 *
 * `chosen`: the writer has named their language. Otherwise their words show it, and the amounts and
 * dates in the message are read again that way.
 */
export function interpret(
  registry: Registry,
  text: string,
  writer: Writer,
  chosen: boolean,
  usable: (command: Command) => boolean,
): Interpretation {
  const prefer = ({ command }: Wording): boolean => usable(command);
  // Those of the language that they used before this message, so no stray word can come to confirm.
  const inOwnWords = fileMatcher(registry, writer.language);
  const vocabularyOf = (language: Language): Vocabulary | undefined =>
    packOf(registry, language).vocabulary;
  const read = (words: string, language: Language, isLiteral = false): Found => {
    const locale = fileLocale(packOf(registry, language).locale);
    const typist = extend(writer, { language, locale, isLiteral });
    const match = matcherOf(registry)(words, typist, prefer);
    const ofFile = inOwnWords?.(words, typist, prefer);
    if (ofFile && outranks(ofFile, match))
      return { match: byCommand(ofFile), spoken: () => [writer.language] };
    return { match: byCommand(match), spoken: () => spokenIn(registry, match, words) };
  };
  const inItsLanguage = (
    find: (language: Language) => Found,
    choose: (first: Found) => Language,
  ): Interpretation => {
    const first = find(writer.language);
    const language = chosen ? writer.language : choose(first);
    return { match: (language === writer.language ? first : find(language)).match, language };
  };

  const exact = inItsLanguage(
    (language) => read(text, language, true),
    ({ spoken }) => likeliest(spoken(), writer),
  );
  // No key of a list was ever stored from a word-for-word reading.
  const literal =
    exact.match.kind === 'matched' && !hasList(exact.match.command) ? exact.match : undefined;
  const mayBeEveryday = ([, value]: [string, string]): boolean =>
    vocabularyOf(exact.language) !== undefined || hasEverydayWords(value, exact.language);
  const isPlain = literal && !openArgs(literal).some(mayBeEveryday);
  if (isPlain && exact.language === writer.language) return exact;

  const courteously = (each: Language): Found =>
    matchCourteously(text, (words) => read(words, each), vocabularyOf(each)?.courtesy);
  // A phrase in a file's language may only match once that language's courtesy and figures are read.
  const byOwnPhrase = (first: Found): Language | undefined =>
    first.match.kind === 'matched'
      ? undefined
      : registry.phraseLanguages.find((each) => {
          const other = isCore(each) || each === writer.language ? undefined : courteously(each);
          return other?.match.kind === 'matched' && other.spoken().join() === each;
        });
  const { match: found, language } = inItsLanguage(
    courteously,
    (first) => byOwnPhrase(first) ?? languageOf(registry, text, first, writer),
  );
  if (isPlain && language === exact.language) return exact;
  const match =
    found.kind === 'matched' ? heedingWords(found, language, vocabularyOf(language)) : found;
  return { match, language, literal: literal && !isSame(literal, match) ? literal : undefined };
}
