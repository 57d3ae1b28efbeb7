import type { Command } from 'commander';
import { withStop } from '../../app/cleanup.ts';
import { loadEnvironment } from '../../app/environment.ts';
import { NEVER_ROTATED } from '../../app/rotation/advice.ts';
import { openTargets, type Target } from '../../app/rotation/databases.ts';
import { forgetPreviousGenerated, replaceGenerated } from '../../app/rotation/generated.ts';
import { rotate, type AlteredRow, type RotationResult } from '../../app/rotation/rotate.ts';
import { keyringOf } from '../../app/secrets.ts';
import { readRotationSettings, type RotationSettings } from '../../app/settings/read.ts';
import { refreshKeys } from '../../keys/installation.ts';
import { KeysError } from '../../keys/key-history.ts';
import { DatabaseClock } from '../../store/clock.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { DatabaseDownError } from '../../store/sql.ts';
import { subcommandsOf } from '../shared/add-command.ts';
import { count, ProgressMeter, table } from '../shared/output.ts';

const MOST_LISTED = 50;
const STAGES = { waiting: 'Waiting for transactions that began earlier', moving: 'Moving values' };

interface Options {
  readonly abandonAltered?: true;
}

/** Checked before anything changes. `dev` may have been run under another secret, and then keeps it. */
async function fitting(targets: readonly Target[], settings: RotationSettings): Promise<Target[]> {
  const fit: Target[] = [];
  let isPreviousKnown = false;
  for (const target of targets) {
    try {
      const keyring = keyringOf(settings);
      await refreshKeys(target.db, keyring);
      fit.push(target);
      isPreviousKnown ||= !keyring.isPreviousUnknown;
    } catch (error) {
      if (!(error instanceof KeysError) || !target.isSimulated || fit.length === 0) throw error;
      console.log('The database of `onceward dev` has another secret, and is left as it is.');
    }
  }
  // To go on would report a secret as retired while it is the one in use.
  if (settings.ONCEWARD_SECRET && fit.length > 0 && !isPreviousKnown)
    throw new ExplainedError(`Nothing was rotated. ${NEVER_ROTATED.join(' ')}`);
  return fit;
}

function listOf(altered: readonly AlteredRow[]): string {
  const rows = altered.slice(0, MOST_LISTED).map((row) => [row.table, row.key]);
  const more = altered.length > rows.length ? `\nand ${altered.length - rows.length} more` : '';
  return table([['table', 'row'], ...rows]) + more;
}

async function rotateOne(
  { db, isSimulated }: Target,
  settings: RotationSettings,
  options: Options,
): Promise<RotationResult['outcome']> {
  const [keyring, clock] = [keyringOf(settings), new DatabaseClock(db)];
  await clock.synchronize();
  const { outcome, moved, altered } = await ProgressMeter.during((meter) =>
    rotate({
      db,
      keyring,
      clock,
      abandonsAltered: options.abandonAltered === true,
      progress: (stage, done) => meter.show(STAGES[stage], done),
    }),
  );
  const name = isSimulated ? 'The database of `onceward dev`' : 'The database';
  if (outcome === 'not_needed') console.log(`${name} already uses only the secret ${keyring.id}.`);
  else console.log(`${name} now uses the secret ${keyring.id}. Moved ${count(moved, 'value')}.`);
  if (altered.length > 0)
    console.log(
      `These rows were altered outside Onceward, and were not moved:\n${listOf(altered)}`,
    );
  return outcome;
}

async function rotateAll(
  targets: readonly Target[],
  settings: RotationSettings,
  options: Options,
): Promise<void> {
  const { ONCEWARD_DATA_DIR: dataDir, ONCEWARD_SECRET, ONCEWARD_PREVIOUS_SECRET } = settings;
  const toRotate = await fitting(targets, settings);
  if (!ONCEWARD_SECRET) replaceGenerated(dataDir);
  const outcomes: RotationResult['outcome'][] = [];
  for (const target of toRotate) outcomes.push(await rotateOne(target, settings, options));

  if (outcomes.includes('unfinished'))
    throw new ExplainedError(
      'The old secret is still accepted, so keep it. Put those rows back as they were and run this again, or give them up for good with --abandon-altered.',
    );
  if (!ONCEWARD_SECRET) {
    forgetPreviousGenerated(dataDir);
    console.log(`The old secret is gone. The new one is in ${dataDir}, so back that up again.`);
  } else if (ONCEWARD_PREVIOUS_SECRET)
    console.log(
      'The old secret is no longer accepted. Remove ONCEWARD_PREVIOUS_SECRET from every replica, and make a backup: earlier ones open only with the old secret.',
    );
  else
    console.log(
      'To change it, set ONCEWARD_SECRET to a new one and ONCEWARD_PREVIOUS_SECRET to this one, on every replica.',
    );
}

async function run(options: Options): Promise<void> {
  const settings = readRotationSettings(loadEnvironment());
  try {
    const { stop } = await withStop(async (defer) => {
      await rotateAll(await openTargets(settings, defer), settings, options);
      return {};
    });
    await stop();
  } catch (error) {
    if (error instanceof DatabaseDownError)
      throw new ExplainedError(`${error.message}. Nothing is lost: run this again to go on.`);
    throw error instanceof KeysError ? new ExplainedError(error.message) : error;
  }
}

export function define(program: Command): void {
  subcommandsOf(program, 'secret', 'change ONCEWARD_SECRET')(
    'rotate',
    'move all from ONCEWARD_PREVIOUS_SECRET to ONCEWARD_SECRET, or replace the generated secret',
    'rotate',
  )
    .option('--abandon-altered', 'finish though some rows fail their check, and give those up')
    .action(run);
}
