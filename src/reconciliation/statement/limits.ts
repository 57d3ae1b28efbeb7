export const MOST_MEGABYTES = 10;
export const MOST_ROWS = 50_000;
/** Columns further to the right cannot be chosen. */
export const MOST_COLUMNS = 200;
