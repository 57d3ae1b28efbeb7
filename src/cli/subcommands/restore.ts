import type { Command } from 'commander';
import { z } from 'zod';
import { holdAfterRestore, type Affected, type Prospect } from '../../admin/restore.ts';
import { withStop } from '../../app/cleanup.ts';
import { loadEnvironment } from '../../app/environment.ts';
import { loadHandlers } from '../../app/handlers.ts';
import { createLog } from '../../app/log.ts';
import { assemble } from '../../app/service.ts';
import { readSettings } from '../../app/settings/read.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { subcommandsOf } from '../shared/add-command.ts';
import { configuredApi, request } from '../shared/api-client.ts';
import { count, table } from '../shared/output.ts';

const HEADINGS: Readonly<Record<Prospect, string>> = {
  settled: 'The provider had these, and their outcomes are now on record:',
  pending: 'The provider has these, and has not finished. Lookups continue:',
  looking_up:
    'The provider did not show these. Each is looked up again, and is sent only once that has ruled it out:',
  sent_under_key:
    'These are sent after the release, under keys that let the provider act only once:',
  needs_person:
    "Nothing can tell whether these happened, so they are never sent. Find each in the provider's statement, then run: onceward effects resolve <command_id> done|failed",
  was_waiting:
    "These were waiting for an answer in the backup, and may have been confirmed and paid since. Look for each in the provider's statement, and tell its sender if it is there:",
};

const COLUMNS = ['tenant_id', 'command_id', 'command', 'provider', 'effect_id', 'state'] as const;

const NEXT = `Sending is held for every tenant. Next:
1. Start the replicas. Chat and lookups work, and payments wait.
2. In each provider's statement, find the payments made since the backup that are not listed here.
   Onceward has forgotten them, so tell their senders not to send them again.
3. Resolve as failed any payment that was reversed since the backup. Its callback is gone.
4. Run: onceward restore release`;

interface Options {
  readonly until?: string;
  readonly json?: true;
}

function lostUntil(typed: string | undefined, now: Date): Date {
  if (typed === undefined) return now;
  if (!z.iso.datetime({ offset: true }).safeParse(typed).success || new Date(typed) > now)
    throw new ExplainedError(
      '--until takes a past time with its zone, such as 2026-12-24T09:30:00Z. Nothing was changed.',
    );
  return new Date(typed);
}

function print(affected: readonly Affected[]): void {
  for (const [prospect, heading] of Object.entries(HEADINGS)) {
    const rows = affected
      .filter((one) => one.prospect === prospect)
      .map((one) => COLUMNS.map((column) => one[column]));
    if (rows.length > 0) console.log(`${heading}\n${table([COLUMNS, ...rows])}\n`);
  }
  if (affected.length === 0) console.log('No payment was under way in the backup.\n');
  console.log(NEXT);
}

async function hold({ until, json }: Options): Promise<void> {
  const settings = readSettings(loadEnvironment());
  const handlers = await loadHandlers(settings.ONCEWARD_HANDLERS);
  const log = createLog(settings.ONCEWARD_LOG_LEVEL, process.stderr);
  const { affected, stop } = await withStop(async (defer) => {
    const { engine } = (await assemble(settings, { handlers, log, mustExist: true }, defer))
      .workers;
    return { affected: await holdAfterRestore(engine, lostUntil(until, engine.clock.now())) };
  });
  await stop();
  if (json) console.log(JSON.stringify({ items: affected }));
  else print(affected);
  // A handler's module may keep timers or connections of its own.
  process.stdout.write('', () => process.exit());
}

async function release(): Promise<void> {
  const path = '/v1/restore/release';
  const { released } = await request<{ released: string[] }>(configuredApi(), path, {});
  console.log(
    released.length > 0
      ? `Sending has resumed for ${count(released.length, 'tenant')}.`
      : 'No tenant was held.',
  );
}

export function define(program: Command): void {
  const add = subcommandsOf(program, 'restore', 'make a restored database safe to run');
  add(
    'hold',
    'before the replicas start: hold all sending, settle what lookups can, and list the rest',
    'hold --until 2026-12-24T09:30:00Z',
    { isDefault: true },
  )
    .option('--until <time>', 'when the old database took its last write; the default is now')
    .option('--json', 'print JSON')
    .action(hold);
  add('release', 'once the replicas run: let payments go out again', 'release').action(release);
}
