// The phrases that language files give the built-in commands. They are matched apart from the
// registry's, and only for people who use that language, so they change no other reading.
import type { ArgSpec, Writer } from '../../registry/args/spec.ts';
import type { Command } from '../../registry/command.ts';
import { mapValues } from '../../registry/compile/arg.ts';
import { keyOf } from '../../registry/languages/built-in-texts.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Language } from '../../values/language.ts';
import { mayBeIn } from '../languages/files/shipped.ts';
import { packOf, type Pack } from '../languages/pack.ts';
import type { Matched } from './courteous-match.ts';
import { createMatcher, type Match, type Matchable, type Matcher } from './match.ts';

/** The phrases of one command that belong to the same languages. */
export interface Wording extends Matchable {
  readonly command: Command;
  readonly languages: readonly Language[];
}

/** Anybody may use these in any language. They change nothing, and answer no question. */
export const OPENERS = ['help', 'pending', 'history', 'language'];

const matchers = new WeakMap<Registry, Map<Language, Matcher<Wording>>>();

function withLabels(arg: ArgSpec, language: Language, { builtIns }: Pack): ArgSpec {
  if (arg.type !== 'enum') return arg;
  const labels = mapValues(arg.labels, (text) => {
    const label = builtIns?.get(keyOf(text) ?? '');
    return typeof label === 'string' ? { ...text, [language]: label } : text;
  });
  return { ...arg, labels };
}

function wordingsIn(registry: Registry, language: Language, pack: Pack): Wording[] {
  return [...registry.commands.values()].flatMap((command) => {
    const phrases = pack.builtIns?.get(keyOf(command.phrases) ?? '');
    if (typeof phrases !== 'object') return [];
    const args = mapValues(command.args, (arg) => withLabels(arg, language, pack));
    return [{ command, languages: [language], args, phrases }];
  });
}

/** `undefined` for a language that no file adds to. */
export function fileMatcher(registry: Registry, language: Language): Matcher<Wording> | undefined {
  const pack = packOf(registry, language);
  if (!pack.builtIns) return undefined;
  const known = matchers.get(registry) ?? new Map<Language, Matcher<Wording>>();
  const matcher = known.get(language) ?? createMatcher(wordingsIn(registry, language, pack));
  matchers.set(registry, known.set(language, matcher));
  return matcher;
}

/** A file's phrase never takes a message from the registry's own, or from another built-in word. */
export function outranks(ofFile: Match<Wording>, other: Match<Wording>): boolean {
  if (ofFile.kind === 'unknown' || other.kind === 'ambiguous') return false;
  if (other.kind === 'unknown') return true;
  if (other.kind === 'matched')
    return ofFile.kind === 'matched' && ofFile.command.command === other.command.command;
  return ofFile.kind === 'matched' || other.command.command.builtIn;
}

/** A message such as `aide`, which is a whole phrase of a language that its writer does not use yet. */
export function openerIn(
  registry: Registry,
  text: string,
  writer: Writer,
): { match: Matched; language: Language } | undefined {
  for (const language of mayBeIn(text, registry.languageFiles)) {
    const match = fileMatcher(registry, language)?.(text, writer);
    if (match?.kind !== 'matched') continue;
    const { command } = match.command;
    // Any words would pass for a topic of `help`.
    if (OPENERS.includes(command.action) && match.args.topic === undefined)
      return { match: { ...match, command }, language };
  }
  return undefined;
}
