// The arguments of each handler, as TypeScript.
import type { ArgSpec } from './args/spec.ts';
import { sourceOf } from './args/types/choice.ts';
import { countOf } from './args/types/list/quantity.ts';
import type { Command } from './command.ts';
import type { Registry } from './registry.ts';

const HEADING =
  '// Made from the registry by `onceward registry types`. Edit the registry instead.';

const quoted = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`;

function typeOf(arg: ArgSpec): string {
  if (arg.type === 'list') {
    const quantity = countOf(arg.quantity) ? 'number | string' : typeOf(arg.quantity);
    return `readonly { item: ${typeOf(arg.of)}; quantity: ${quantity} }[]`;
  }
  if (arg.type === 'boolean') return 'boolean';
  if (arg.type === 'location') return '{ latitude: number; longitude: number }';
  if (arg.type === 'enum') return arg.values.map(quoted).join(' | ');
  if (arg.type === 'money') return `{ currency: ${quoted(arg.currency)}; minor: number }`;
  return arg.type === 'integer' ? 'number' : 'string';
}

function argsOf({ args }: Command): string {
  const fields = Object.entries(args).map(
    ([name, arg]) => `    ${name}: ${typeOf(arg)}${arg.fallback === null ? ' | null' : ''};`,
  );
  return fields.length > 0 ? ['{', ...fields, '  }'].join('\n') : 'Record<never, never>';
}

/** A module that exports `Args`. A handler that serves several commands gets the union of theirs. */
export function typingsOf({ commands }: Registry): string {
  const shapes = new Map<string, Set<string>>();
  for (const command of commands.values()) {
    const { handler, builtIn } = command;
    if (handler !== undefined && !builtIn)
      shapes.set(handler, (shapes.get(handler) ?? new Set<string>()).add(argsOf(command)));
  }
  const members = [...shapes].map(
    ([name, each]) =>
      `  ${/^[a-z]\w*$/i.test(name) ? name : quoted(name)}: ${[...each].join(' | ')};`,
  );
  const args = [...commands.values()].flatMap((command) => Object.values(command.args));
  const sources = [...new Set(args.flatMap((arg) => sourceOf(arg) ?? []))];
  if (sources.length > 0) members.push(`  $choices: ${sources.map(quoted).join(' | ')};`);
  return [HEADING, 'export type Args = {', ...members, '};', ''].join('\n');
}
