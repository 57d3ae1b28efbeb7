import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { CallbackScheme } from '../effects/callbacks/schemes.ts';
import {
  shapeOf,
  type AnyHandler,
  type ChoiceSource,
  type Handlers,
} from '../engine/handler-api.ts';
import { isBuiltInScheme, type ProviderSettings } from '../protocol/provider/settings.ts';
import { CODE } from '../protocol/reasons.ts';
import type { Runtime } from '../registry/checks/command.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { own } from '../values/own.ts';
import { callbackSettingProblems } from './settings/providers.ts';

function isHandler(value: unknown): boolean {
  const { run, prepare, call } = (value ?? {}) as Partial<Record<string, unknown>>;
  return typeof run === 'function'
    ? !prepare && !call
    : typeof prepare === 'function' && typeof call === 'function';
}

function isSource(value: unknown): boolean {
  const { search, find } = (value ?? {}) as Partial<Record<string, unknown>>;
  return typeof search === 'function' && typeof find === 'function';
}

type Import = (url: string) => Promise<unknown>;

const importOnce: Import = (url) =>
  /\.[cm]?ts$/.test(url)
    ? import('tsx/esm/api').then(({ tsImport }): unknown => tsImport(url, import.meta.url))
    : import(url);

async function defaultExportOf(path: string, importModule: Import): Promise<unknown> {
  const loading = importModule(pathToFileURL(resolve(path)).href);
  const exported = ((await loading) as { default?: { default?: unknown } }).default;
  // Compiled to CommonJS, a default export is one level further down.
  return exported?.default ?? exported;
}

export async function loadHandlers(
  path: string | undefined,
  importModule = importOnce,
): Promise<Handlers> {
  if (path === undefined) return { handlers: {} };
  const wrong = (what: string): ExplainedError =>
    new ExplainedError(`ONCEWARD_HANDLERS: ${path} ${what}`);
  const module = (await defaultExportOf(path, importModule).catch((error: unknown) => {
    throw wrong(`cannot be loaded: ${String(error)}`);
  })) as Partial<Handlers> | undefined;

  if (!module?.handlers)
    throw wrong('has no handlers; write export default defineHandlers({ handlers: { … } })');
  for (const [name, handler] of Object.entries(module.handlers)) {
    if (!isHandler(handler))
      throw wrong(`has the handler ${name}, which needs either run, or prepare and call`);
  }
  for (const [name, source] of Object.entries(module.choices ?? {})) {
    if (!isSource(source)) throw wrong(`has choices.${name}, which needs search and find`);
  }
  return module as Handlers;
}

/** Throws if the handlers' callback schemes are malformed, or lack one that a provider's settings name. */
export function checkedSchemes(
  { callbackSchemes = {} }: Handlers,
  providers: ReadonlyMap<string, ProviderSettings>,
): ReadonlyMap<string, CallbackScheme> {
  const names = Object.keys(callbackSchemes);
  const problems = [
    ...Object.entries(callbackSchemes).flatMap(([name, scheme]) => {
      const at = `callbackSchemes.${name}`;
      if (typeof scheme !== 'function') return `${at}: is not a function`;
      if (isBuiltInScheme(name)) return `${at}: has the name of a built-in scheme; choose another`;
      return CODE.test(name) ? [] : `${at}: use lower-case letters, digits and _ in its name`;
    }),
    ...[...providers].flatMap(([name, provider]) => callbackSettingProblems(name, provider, names)),
  ];
  if (problems.length > 0) throw new ExplainedError(problems.join('\n'));
  return new Map(Object.entries(callbackSchemes));
}

/** What the engine calls, by name. */
interface Code {
  readonly handlers: Map<string, AnyHandler>;
  readonly choices: Map<string, ChoiceSource>;
  readonly callbackSchemes: Map<string, CallbackScheme>;
}

export function codeOf(module: Handlers, providers: ReadonlyMap<string, ProviderSettings>): Code {
  return {
    handlers: new Map(Object.entries(module.handlers)),
    choices: new Map(Object.entries(module.choices ?? {})),
    callbackSchemes: new Map(checkedSchemes(module, providers)),
  };
}

/** What `next` lacks stays, since a command in progress may still need it. */
export function replaceCode(code: Code, next: Code): void {
  for (const [name, handler] of next.handlers) code.handlers.set(name, handler);
  for (const [name, source] of next.choices) code.choices.set(name, source);
  for (const [name, scheme] of next.callbackSchemes) code.callbackSchemes.set(name, scheme);
}

/** What a registry is checked against. */
export function runtimeOf({ handlers, choices = {} }: Handlers): Runtime {
  return {
    handler: (name) => shapeOf(own(handlers, name)),
    hasSource: (name) => Object.hasOwn(choices, name),
  };
}
