import { languagesIn, type Language, type Translated } from '../values/language.ts';
import { BUILT_IN_ROLES, builtInCommands } from './built-ins.ts';
import { checkSharedPhrases, checkUndo, type DeclaredCommand } from './checks/across-commands.ts';
import { checkCommand, type Runtime } from './checks/command.ts';
import type { Command } from './command.ts';
import { BUILT_IN, compileCommand } from './compile/command.ts';
import { hasTooManySentences, mergeNotCommands } from './compile/examples.ts';
import { checkNextSteps } from './compile/next-steps.ts';
import { mergeNotifications, type Notification } from './compile/notifications.ts';
import { takeoverOf, type TakeoverSettings } from './compile/takeover.ts';
import { rememberKeys } from './languages/built-in-texts.ts';
import {
  isLanguageFile,
  languageFilesOf,
  languagesWith,
  type LanguageFile,
} from './languages/file.ts';
import { checkTags } from './languages/known-tags.ts';
import { languageNames } from './languages/names.ts';
import { parseFile, parseSource, type ParsedFile } from './parse.ts';
import { below, type Problem } from './problem.ts';

/** The text of each file, by its name. */
export type RegistryFiles = Readonly<Record<string, string>>;

export interface Registry {
  readonly language: Language;
  /** The built-in ones, then those that its files add. */
  readonly languages: readonly Language[];
  readonly languageFiles: readonly LanguageFile[];
  /** Those in which some command has a phrase. */
  readonly phraseLanguages: readonly Language[];
  readonly roles: ReadonlyMap<string, readonly string[]>;
  readonly defaultRole: string | undefined;
  /** The tenant's own in the order written, then the built-in ones. */
  readonly commands: ReadonlyMap<string, Command>;
  readonly notifications: ReadonlyMap<string, Notification>;
  /** Sentences that must start nothing, from all files. */
  readonly notCommands: Translated<readonly string[]>;
  /** Entities that have a command with `until_target_changes`. */
  readonly watchedEntities: ReadonlySet<string>;
  readonly takeover: TakeoverSettings;
  /** Where its files may mean something else than their writers did. */
  readonly traps: readonly Problem[];
}

const MOST_COMMANDS = 1000;
const MOST_TRAPS = 200;

/**
 * A YAML or JSON file below the folder. Editors and Kubernetes keep copies under names that begin
 * with a dot.
 */
export function isFileName(name: string): boolean {
  const isPlain = name.split('/').every((part) => /^[^.\\:\p{Cc}][^\\:\p{Cc}]*$/u.test(part));
  return isPlain && name.length <= 255 && /\.(ya?ml|json)$/i.test(name);
}

/** Before anything is compiled, so that the refusal is quick. */
function isTooLarge(files: readonly ParsedFile[]): boolean {
  let remaining = MOST_COMMANDS;
  for (const { content, report } of files) {
    if (content.commands.length > remaining) {
      report(
        ['commands', remaining],
        `a registry holds at most ${MOST_COMMANDS} commands; remove some`,
      );
      return true;
    }
    remaining -= content.commands.length;
  }
  return false;
}

/** A setting that any file may hold, and on which they must agree. */
function single<Field extends 'language' | 'default_role'>(
  files: readonly ParsedFile[],
  field: Field,
): ParsedFile['content'][Field] | undefined {
  const [first, ...others] = files.filter(({ content }) => content[field] !== undefined);
  for (const { content, report } of others) {
    if (content[field] !== first?.content[field])
      report([field], `differs from ${first?.name ?? ''}; keep one`);
  }
  return first?.content[field];
}

function mergeRoles(files: readonly ParsedFile[]): Map<string, readonly string[]> {
  const roles = new Map(BUILT_IN_ROLES);
  for (const { content, report } of files) {
    for (const [role, scopes] of Object.entries(content.roles)) {
      if (BUILT_IN_ROLES.has(role)) report(['roles', role], 'is built in; choose another name');
      else if (roles.has(role))
        report(['roles', role], 'is declared in another file too; keep one');
      else roles.set(role, scopes);
    }
  }
  for (const { content, report } of files) {
    if (content.default_role && !roles.has(content.default_role)) {
      report(['default_role'], `${content.default_role} is not a role; declare it under roles`);
    }
  }
  return roles;
}

function mergeCommands(
  files: readonly ParsedFile[],
  language: Language,
  runtime: Runtime,
): DeclaredCommand[] {
  const byId = new Map<string, DeclaredCommand>();
  for (const file of files) {
    file.content.commands.forEach((declared, index) => {
      const report = below(file.report, 'commands', index);
      const command = compileCommand(declared, language, report);
      checkCommand(command, declared, runtime, report);
      if (command.builtIn) report(['id'], `the entity ${BUILT_IN} is reserved; choose another`);
      else if (byId.has(command.id)) report(['id'], 'is declared twice; rename or remove one');
      else byId.set(command.id, { command, report });
    });
  }
  return [...byId.values()];
}

/** The words that begin one command's phrases and no other's, so that `pause refund` works. */
function shortNames(commands: readonly Command[]): Record<string, string[]> {
  const owners = new Map<string, Command | null>();
  for (const command of commands) {
    for (const {
      parts: [first],
    } of Object.values(command.phrases).flat()) {
      if (!first || !('word' in first)) continue;
      owners.set(
        first.word,
        !owners.has(first.word) || owners.get(first.word) === command ? command : null,
      );
    }
  }
  const names = Object.fromEntries(commands.map(({ id }): [string, string[]] => [id, []]));
  for (const [word, owner] of owners) if (owner) names[owner.id]?.push(word);
  return names;
}

/**
 * Merges and checks a registry's files. `registry` is there whenever they can be read at all: a
 * revision that was once published must open even if a later release has stricter rules.
 */
export function buildRegistry(
  texts: RegistryFiles,
  runtime: Runtime = {},
): { readonly registry: Registry | undefined; readonly problems: readonly Problem[] } {
  const problems: Problem[] = [];
  const sources = Object.keys(texts)
    .sort()
    .map((name) => parseSource(name, texts[name] ?? '', problems));
  const languageFiles = languageFilesOf(
    sources.filter((source) => source !== undefined).filter(isLanguageFile),
  );
  const parsed = sources
    .filter((source) => !source || !isLanguageFile(source))
    .map((source) => source && parseFile(source));
  const files = parsed.filter((file) => file !== undefined);
  if (files.length < parsed.length || isTooLarge(files) || hasTooManySentences(files))
    return { registry: undefined, problems };

  const languages = languagesWith(languageFiles);
  for (const file of files) checkTags(file, languages);
  const language = single(files, 'language') ?? 'en';
  const roles = mergeRoles(files);
  const own = mergeCommands(files, language, runtime);
  const report = (): void => undefined;
  const builtIn = builtInCommands(
    [...roles.keys()],
    shortNames(own.map(({ command }) => command)),
    languageNames(languageFiles),
  ).map((declared) => ({ command: compileCommand(declared, language, report), report }));
  for (const { command } of builtIn) rememberKeys(command);
  const commands = new Map([...own, ...builtIn].map(({ command }) => [command.id, command]));
  checkSharedPhrases([...builtIn, ...own]);
  for (const declared of own) {
    checkUndo(declared, commands);
    checkNextSteps(declared, commands);
  }

  const watched = [...commands.values()].filter((command) => command.untilTargetChanges);
  const watchedEntities = new Set(watched.map(({ entity }) => entity));
  const takeover = takeoverOf(files, language);
  const defaultRole = single(files, 'default_role');
  const notCommands = mergeNotCommands(files, language);
  const phraseLanguages = languagesIn(...[...commands.values()].map(({ phrases }) => phrases));
  const notifications = mergeNotifications(files, language);
  problems.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
  return {
    registry: {
      language,
      languages,
      languageFiles,
      phraseLanguages,
      roles,
      defaultRole,
      commands,
      notifications,
      notCommands,
      watchedEntities,
      takeover,
      traps: sources.flatMap((source) => source?.traps ?? []).slice(0, MOST_TRAPS),
    },
    problems,
  };
}
