import type pg from 'pg';

// By default PostgreSQL puts new tables in the schema that has the user's name. For a user called
// `onceward` that would be ours, and a handler's `commands` or `requests` would be our table.
const SET_SEARCH_PATH = `SELECT set_config('search_path', 'public', false)
  WHERE current_user = 'onceward' AND current_setting('search_path') = '"$user", public'`;

/** `RESET ALL` alone leaves the user and the role. */
const RESET = 'RESET SESSION AUTHORIZATION; RESET ROLE; RESET ALL';

const withSearchPath = new WeakSet<pg.ClientBase>();

export async function applySettings(client: pg.ClientBase): Promise<void> {
  if ((await client.query(SET_SEARCH_PATH)).rowCount) withSearchPath.add(client);
}

/** SQL that undoes every SET, whether LOCAL or not. A setting of our own must be made again here. */
export function restoringSettings(client: pg.ClientBase): string {
  return withSearchPath.has(client) ? `${RESET}; SET search_path = public` : RESET;
}
