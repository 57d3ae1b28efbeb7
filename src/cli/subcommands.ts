import type { Command } from 'commander';

type Add = (usage: string, description: string, example: string) => Command;

/** Makes a group of subcommands. Each that is added to it has an example in its help. */
export function subcommandsOf(program: Command, name: string, about: string): Add {
  const group = program.command(name).description(about);
  return (usage, description, example) =>
    group
      .command(usage)
      .description(description)
      .addHelpText('after', `\nExample: onceward ${name} ${example}`);
}
