import type { Command } from 'commander';
import { loadEnvironment } from '../app/environment.ts';
import { loadHandlers, shapeOf } from '../app/handlers.ts';
import { readLocalSettings } from '../app/settings.ts';
import { loadFolder } from '../registry/folder.ts';
import { table } from './output.ts';

async function check(folder: string | undefined): Promise<void> {
  const { ONCEWARD_REGISTRY, ONCEWARD_HANDLERS } = readLocalSettings(loadEnvironment());
  const handlers =
    ONCEWARD_HANDLERS === undefined ? undefined : await loadHandlers(ONCEWARD_HANDLERS);
  const { registry } = await loadFolder(folder ?? ONCEWARD_REGISTRY, {
    handler: handlers && ((name) => shapeOf(handlers, name)),
  });
  const rows = [...registry.commands.values()]
    .filter(({ builtIn }) => !builtIn)
    .map((command) => [
      command.id,
      [command.class, ...command.shields].join(' '),
      Object.values(command.phrases).flat()[0]?.source ?? '-',
    ]);
  console.log(table([['command', 'class', 'phrase'], ...rows]));
  console.log('\nThe registry is in order.');
}

export function define(program: Command): void {
  program
    .command('registry')
    .description('work with the registry folder')
    .command('check')
    .description('check the folder, and its handlers if ONCEWARD_HANDLERS is set')
    .argument('[folder]', 'in place of ONCEWARD_REGISTRY')
    .addHelpText('after', '\nExample: onceward registry check')
    .action(check);
}
