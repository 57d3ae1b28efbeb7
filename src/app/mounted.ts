import type { Handlers } from '../engine/handler-api.ts';
import { createMiddleware, type Middleware } from '../http/app.ts';
import { withStop } from './cleanup.ts';
import { announceDatabase } from './database-choice.ts';
import { printRemarks, readEnvironment, type Environment } from './environment.ts';
import { createLog } from './log.ts';
import { assemble } from './service.ts';
import { readSettings } from './settings/read.ts';

/** A replica whose routes are mounted in another app. */
export function startMounted(
  handlers: Handlers,
  given: Environment,
): Promise<{ readonly middleware: Middleware; readonly stop: () => Promise<void> }> {
  // The host app does the listening, so PORT is ignored: it need not even be a number.
  const { environment, remarks } = readEnvironment({ ...given, PORT: '' });
  printRemarks(remarks);
  const settings = readSettings(environment);
  const log = createLog(settings.ONCEWARD_LOG_LEVEL);
  return withStop(async (defer) => {
    const ifDatabaseIsNew = await announceDatabase(settings, log);
    const { workers, secrets } = await assemble(
      settings,
      { handlers, log, ifDatabaseIsNew },
      defer,
    );
    workers.start();
    return { middleware: createMiddleware(workers, secrets) };
  });
}
