// Ids that come out the same when a restore has made us forget them, so that the provider knows them.
import type { Command } from '../../registry/command.ts';
import { commandIdFrom, newId, uuidFrom } from '../../values/ids.ts';
import type { CommandRecord } from './record.ts';
import type { Work } from './work.ts';

/** The first id of a series that is not in use. Each series is guarded by a lock of the caller's. */
async function firstFree(
  { engine, tenant }: Work,
  series: readonly string[],
  shape: (bytes: Buffer) => string,
  isTaken: (id: string) => Promise<boolean>,
): Promise<string> {
  for (let place = 0; ; place++) {
    const id = shape(engine.keyring.derive('id', [tenant.id, ...series, place]));
    if (!(await isTaken(id))) return id;
  }
}

/** The same message or API request makes the same I3 command. A request to a provider may hold its id. */
export function commandIdFor(work: Work, definition: Command): Promise<string> | string {
  if (definition.class !== 'I3' || work.requestId === undefined) return newId('C-');
  const isTaken = (id: string): Promise<boolean> => work.commands.exists(id);
  return firstFree(work, ['command', work.requestId, definition.id], commandIdFrom, isTaken);
}

/** A retry or an undo may happen only once, so its effect is the same whichever message asks for it. */
export function effectIdFor(work: Work, record: CommandRecord): Promise<string> | string {
  const { id, undo_of, retry_origin } = record;
  const series = undo_of ? ['undo', undo_of] : retry_origin ? ['retry', retry_origin] : undefined;
  if (!series) return uuidFrom(work.engine.keyring.derive('id', [work.tenant.id, 'effect', id]));
  const isTaken = async (effectId: string): Promise<boolean> =>
    (await work.ledger.commandOf(effectId)) !== undefined;
  return firstFree(work, series, uuidFrom, isTaken);
}
