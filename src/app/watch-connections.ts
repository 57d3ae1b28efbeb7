import type { Database } from '../store/database.ts';
import type { Clock } from '../values/time.ts';

/** Gives the time since which no connection was lost. A loss is dated when it is first asked about. */
export function watchConnections(db: Pick<Database, 'connectionsLost'>, clock: Clock): () => Date {
  let [lost, since] = [db.connectionsLost, clock.now()];
  return () => {
    if (lost !== db.connectionsLost) [lost, since] = [db.connectionsLost, clock.now()];
    return since;
  };
}
