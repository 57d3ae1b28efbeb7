// What commands must satisfy together before they are published.
import type { Command } from '../command.ts';
import type { Report } from '../problem.ts';
import { phraseShape } from '../wording/phrase.ts';

export interface DeclaredCommand {
  readonly command: Command;
  readonly report: Report;
}

/** The problem is reported on the later of two commands, so pass the built-in ones first. */
export function checkSharedPhrases(declared: readonly DeclaredCommand[]): void {
  const owners = new Map<string, Command>();
  for (const { command, report } of declared) {
    for (const phrase of Object.values(command.phrases).flat()) {
      const shape = phraseShape(phrase, command.args);
      const owner = owners.get(shape) ?? command;
      owners.set(shape, owner);
      const name = owner.builtIn ? `the built-in ${owner.action}` : owner.id;
      if (owner !== command)
        report(['phrases'], `"${phrase.source}" is also a phrase of ${name}; reword it`);
    }
  }
}

/** An undo is given the original's arguments, so it can need no others. */
export function checkUndo(
  { command, report }: DeclaredCommand,
  commands: ReadonlyMap<string, Command>,
): void {
  if (!command.undo) return;
  const undo = commands.get(command.undo);
  if (!undo || undo.builtIn || undo.class === 'I0') {
    report(['undo'], `${command.undo} is not a mutation of this registry; declare it`);
    return;
  }
  for (const [name, arg] of Object.entries(undo.args)) {
    const given = command.args[name];
    if (given ? given.type !== arg.type : arg.fallback === undefined) {
      report(
        ['undo'],
        `${undo.id} needs the ${arg.type} argument ${name}; give both commands the same one`,
      );
    }
  }
}
