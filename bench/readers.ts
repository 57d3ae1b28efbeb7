// Whether our own readers take time and memory in proportion to their input. It exits with 1 if one
// grows faster. docs/benchmarks.md has the method.
import { getHeapStatistics, GCProfiler } from 'node:v8';
import { figure, printTable } from './markdown.ts';
import { SHAPES, type Shape } from './readers/shapes.ts';
import { median } from './statistics.ts';

/** Ten times the input, and half as much again for noise. */
const MOST_GROWTH = 15;
const MICROSECONDS_EACH = 40_000;
const WARMING_ROUNDS = 4;
const ROUNDS = 7;

interface Cost {
  readonly microseconds: number;
  readonly bytes: number;
}

const cpu = (): number => process.cpuUsage().user + process.cpuUsage().system;

/** Of one call. The bytes are all that it allocates, whether or not they have been collected. */
async function costOf(read: () => unknown): Promise<Cost> {
  const profiler = new GCProfiler();
  profiler.start();
  const [start, heapAtStart] = [cpu(), getHeapStatistics().used_heap_size];
  let calls = 0;
  for (let batch = 1; cpu() - start < MICROSECONDS_EACH; calls += batch, batch *= 2)
    for (let n = 0; n < batch; n++) await read();
  const [microseconds, kept] = [cpu() - start, getHeapStatistics().used_heap_size - heapAtStart];
  const collected = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) =>
        beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return {
    microseconds: microseconds / calls,
    bytes: collected.reduce((a, b) => a + b, kept) / calls,
  };
}

type Round = readonly [small: Cost, large: Cost];

/**
 * A shared machine's speed changes twofold within a second, and the compiler's work changes it too.
 * So the two sizes take turns, and each is compared only with the other of its own round.
 */
async function roundsOf({ usual, reading }: Shape): Promise<Round[]> {
  const [small, large] = [reading(usual), reading(10 * usual)];
  const rounds: Round[] = [];
  while (rounds.length < WARMING_ROUNDS + ROUNDS)
    rounds.push([await costOf(small), await costOf(large)]);
  return rounds.slice(WARMING_ROUNDS);
}

const rows: string[][] = [];
for (const shape of SHAPES.filter(({ name }) => name.includes(process.argv[2] ?? ''))) {
  const rounds = await roundsOf(shape);
  const growth = (['microseconds', 'bytes'] as const).map((name) =>
    median(rounds.map(([small, large]) => large[name] / small[name])),
  );
  if (!growth.every((each) => each <= MOST_GROWTH)) process.exitCode = 1;
  const times = ([0, 1] as const).map((size) =>
    median(rounds.map((round) => round[size].microseconds)),
  );
  rows.push([
    `${shape.name}, ${figure(shape.usual)}`,
    ...times.map((each) => figure(each / 1000, 3)),
    ...growth.map((each) => `${figure(each, 1)}×`),
  ]);
}
printTable(
  'At the usual size, and at ten times that',
  ['Input and its usual size', 'ms', 'ms at 10×', 'Time', 'Memory'],
  rows,
);
