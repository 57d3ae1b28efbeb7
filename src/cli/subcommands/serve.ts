import type { Command } from 'commander';
import { setFlagsFromString } from 'node:v8';
import { announceDatabase } from '../../app/database-choice.ts';
import { loadEnvironment } from '../../app/environment.ts';
import { loadHandlers } from '../../app/handlers.ts';
import { bufferedOutput, createLog } from '../../app/log.ts';
import { startService } from '../../app/service.ts';
import { readSettings } from '../../app/settings/read.ts';
import { commandsOf } from '../shared/add-command.ts';
import { askedToStop, logUnhandledRejections } from '../shared/signals.ts';

async function serve(): Promise<void> {
  // On a machine with memory to spare, V8 would let the heap grow fourfold between collections.
  setFlagsFromString('--heap-growing-percent=150');
  const settings = readSettings(loadEnvironment());
  const log = createLog(settings.ONCEWARD_LOG_LEVEL, bufferedOutput());
  const stopped = askedToStop();
  logUnhandledRejections(log);

  const service = await startService(settings, {
    log,
    ifDatabaseIsNew: await announceDatabase(settings, log),
    handlers: await loadHandlers(settings.ONCEWARD_HANDLERS),
  });
  log.info({ url: service.url }, 'Listening');
  await stopped;
  await service.stop();
  log.info('Stopped');
  // A handler's module may keep timers or connections of its own.
  process.exit();
}

export function define(program: Command): void {
  commandsOf(program)('serve', 'run the service against Meta and your providers', 'serve')
    .addHelpText(
      'after',
      'Settings come from the environment or .env. `onceward doctor` checks them.',
    )
    .action(serve);
}
