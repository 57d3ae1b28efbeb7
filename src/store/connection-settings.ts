// By default PostgreSQL puts new tables in the schema that has the user's name. For a user called
// `onceward` that would be ours, and a handler's `commands` or `requests` would be our table.
export const SET_SEARCH_PATH = `SELECT set_config('search_path', 'public', false)
  WHERE current_user = 'onceward' AND current_setting('search_path') = '"$user", public'`;

/** Undoes every SET, whether LOCAL or not. `RESET ALL` alone leaves the user and the role. */
export const RESTORE_SETTINGS = `RESET SESSION AUTHORIZATION; RESET ROLE; RESET ALL; ${SET_SEARCH_PATH}`;
