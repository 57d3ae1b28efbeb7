// A command that is being put together, and the arguments that it still lacks.
import type { Arg, Command } from '../registry/command.ts';
import { isOlder } from '../values/time.ts';
import type { Args, Chat, Draft } from './chat.ts';

/** The open question, if this message can be its answer. */
export function openDraft(chat: Chat): Draft | undefined {
  const { draft } = chat.memory;
  return draft && chat.work.now < new Date(draft.expires_at) && !laterDraft(chat)
    ? draft
    : undefined;
}

/** The question that was asked after this message was written. */
export function laterDraft({ memory: { draft }, work }: Chat): Draft | null {
  return draft && isOlder(work.writtenAt, draft.asked_at) ? draft : null;
}

export function askedFor(
  { work }: Chat,
  { command, missing: [name = ''] }: Draft,
): Arg | undefined {
  return work.registry.commands.get(command)?.args[name];
}

/** How many things are still to be asked, at most. */
export function leftToAsk({ missing, mentions = [] }: Draft): number {
  return missing.length + mentions.filter(({ match }) => !match).length;
}

/** Arguments that were not given and have no default. */
export function missingFrom({ args: specs }: Command, args: Args): string[] {
  return Object.keys(specs).filter(
    (name) => !(name in args) && specs[name]?.fallback === undefined,
  );
}

/** Those, and the ones for which a default would stand in. */
export function unsaid({ args: specs }: Command, args: Args): string[] {
  return Object.keys(specs).filter((name) => !(name in args) && specs[name]?.fallback !== null);
}
