import { MINUTE } from '../../values/time.ts';

/** How many of something came in the minute that began at `since`. */
export interface Tally {
  readonly since: string;
  readonly count: number;
}

/** Messages come out of order, so a time shortly before the minute counts towards it too. */
export function counted(tally: Tally | null | undefined, at: Date): Tally {
  return tally && Math.abs(at.getTime() - Date.parse(tally.since)) < MINUTE
    ? { since: tally.since, count: tally.count + 1 }
    : { since: at.toISOString(), count: 1 };
}
