import fc from 'fast-check';

const seed = Number(process.env.READER_SEED ?? 1);
const times = Number(process.env.READER_RUNS ?? 1);

/** One input that takes longer has hung, and is printed like any other failure. */
const MOST_MS_FOR_ONE = 20_000;

export const TIMEOUT = 60_000 * times;

/** Checks a property `runs` times, multiplied by READER_RUNS. A failure prints its smallest input. */
export function check<Values>(property: fc.IProperty<Values>, runs: number) {
  fc.assert(property, { seed, numRuns: runs * times });
}

export function checkAsync<Values>(property: fc.IAsyncProperty<Values>, runs: number) {
  return fc.assert(property, { seed, numRuns: runs * times, timeout: MOST_MS_FOR_ONE });
}
