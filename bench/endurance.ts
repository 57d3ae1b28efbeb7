// Is a replica as fast on a large store, and does its memory grow? docs/benchmarks.md has the method.
import { parseArgs } from 'node:util';
import { queryOnce } from '../harness/sql.ts';
import { fillIndex } from './endurance/fill-index.ts';
import { fillStore } from './endurance/fill-store.ts';
import { samplesOf, SEARCHES, timeSearch } from './endurance/searches.ts';
import { figure, megabytes, milliseconds, printTable, type Row } from './markdown.ts';
import { wholeNumber } from './options.ts';
import { pay, write, type Job, type Load } from './speed/load.ts';
import type { System } from './speed/system.ts';
import { withSystems, type Systems } from './speed/systems.ts';
import { alternate, median, timed, type SmallAndLarge } from './statistics.ts';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    small: { type: 'string' },
    large: { type: 'string' },
    rounds: { type: 'string' },
    seconds: { type: 'string' },
    'warm-up': { type: 'string' },
    minutes: { type: 'string' },
  },
});
const sizes = {
  small: wholeNumber('small', flags.small, 100_000),
  large: wholeNumber('large', flags.large, 1_000_000),
};
const rounds = wholeNumber('rounds', flags.rounds, 7);
const seconds = wholeNumber('seconds', flags.seconds, 2);
const warmUp = wholeNumber('warm-up', flags['warm-up'], 3 * seconds);
const minutes = wholeNumber('minutes', flags.minutes, 10);
if (Math.min(sizes.small, sizes.large) < 1000)
  throw new Error('A store has at least 1,000 commands');

type Stores = SmallAndLarge<System>;

const JOBS = { Writes: write, Payments: pay };
const loadOf = (job: Job, seconds: number): Load => ({ job, people: 64, seconds });

async function startWithStore(systems: Systems, size: keyof Stores): Promise<System> {
  const database = await systems.createDatabase(size);
  const first = await systems.startReplica(database);
  for (const job of Object.values(JOBS)) await first.system.run({ job, people: 1, seconds: 0 });
  await first.stop();
  const fillMs = await timed(() => fillStore(database.DATABASE_URL, sizes[size]));
  console.error(`Stored ${figure(sizes[size])} commands in ${figure(fillMs / 1000)} s.`);
  const indexMs = await timed(() => fillIndex(database.DATABASE_URL));
  console.error(`Indexed them for search in ${figure(indexMs / 1000)} s.`);
  return (await systems.startReplica(database)).system;
}

async function sizeRows({ small, large }: Stores): Promise<Row[]> {
  const query = `SELECT (SELECT size FROM onceward.log_heads)::float8 AS records,
    pg_database_size(current_database())::float8 / 2 ^ 20 AS size`;
  const stored = await Promise.all(
    [small, large].map(({ databaseUrl }) =>
      queryOnce<{ records: number; size: number }>(databaseUrl, query),
    ),
  );
  return [
    ['Evidence records', ...stored.flat().map(({ records }) => figure(records))],
    ['Size of the database', ...stored.flat().map(({ size }) => megabytes(size))],
  ];
}

/** The ratio is taken within each round, because the machine's speed drifts between rounds. */
function comparison(
  title: string,
  { small, large }: SmallAndLarge<number[]>,
  show: (value: number) => string,
): Row {
  const ratios = large.map((value, round) => value / (small[round] ?? NaN));
  return [title, show(median(small)), show(median(large)), figure(median(ratios), 2)];
}

async function rateRows(stores: Stores): Promise<Row[]> {
  for (const job of Object.values(JOBS))
    await alternate(stores, 1, async (store) => (await store.run(loadOf(job, warmUp))).rate);
  const rows: Row[] = [];
  for (const [name, job] of Object.entries(JOBS)) {
    const measure = async (store: System): Promise<number> =>
      Math.round((await store.run(loadOf(job, seconds))).rate);
    const rates = await alternate(stores, rounds, measure);
    console.error(`${name} a second, by round: ${JSON.stringify(rates)}`);
    rows.push(comparison(`${name} a second`, rates, figure));
  }
  return rows;
}

async function searchRows({ small, large }: Stores): Promise<Row[]> {
  const stores = {
    small: { system: small, samples: await samplesOf(small, rounds) },
    large: { system: large, samples: await samplesOf(large, rounds) },
  };
  const rows: Row[] = [];
  for (const search of SEARCHES) {
    const times = await alternate(stores, rounds, ({ system, samples }, round) => {
      const sample = samples[round];
      if (!sample) throw new Error('The store has fewer payments than there are rounds');
      return timeSearch(system, search, sample);
    });
    rows.push(comparison(search.title, times, milliseconds));
  }
  return rows;
}

async function compareStores(systems: Systems): Promise<void> {
  const stores = {
    small: await startWithStore(systems, 'small'),
    large: await startWithStore(systems, 'large'),
  };
  const header = ['Commands stored', figure(sizes.small), figure(sizes.large), 'Ratio'];
  const stored = await sizeRows(stores);
  // Searched first, so that the commands of the load do not count among those stored.
  printTable('Lists and searches', header, await searchRows(stores));
  const rates = await rateRows(stores);
  const peaks = [stores.small, stores.large].map((store) => megabytes(store.megabytes('peak')));
  printTable('Throughput', header, [...rates, ["The replica's peak memory", ...peaks], ...stored]);
}

async function watchMemory(systems: Systems): Promise<void> {
  const { system } = await systems.startReplica(await systems.createDatabase('onceward'));
  for (let minute = 1; minute <= minutes; minute++) {
    const samples: number[] = [];
    const sampling = setInterval(() => samples.push(system.megabytes('current') ?? NaN), 1000);
    const { rate } = await system.run(loadOf(write, 60)).finally(() => clearInterval(sampling));
    console.log(`Minute ${minute}: ${median(samples)} MB, ${Math.round(rate)} a second.`);
  }
  console.log(`Peak: ${megabytes(system.megabytes('peak'))}.`);
}

const PARTS = new Map([
  ['store', compareStores],
  ['memory', watchMemory],
]);
const parts = (positionals.length > 0 ? positionals : ['store']).map((name) => {
  const part = PARTS.get(name);
  if (!part) throw new Error('The parts are store and memory');
  return part;
});

for (const part of parts) await withSystems(part);
