// Whether our own readers take time and memory in proportion to their input. It exits with 1 if one
// grows faster. docs/benchmarks.md has the method.
import { getHeapStatistics, GCProfiler } from 'node:v8';
import { figure, printTable } from './markdown.ts';
import { SHAPES } from './readers/shapes.ts';

/** Ten times the input, and half as much again for noise. */
const MOST_GROWTH = 15;
const MICROSECONDS_EACH = 60_000;

interface Cost {
  readonly microseconds: number;
  readonly bytes: number;
}

const cpu = (): number => process.cpuUsage().user + process.cpuUsage().system;

/** Of one call. The bytes are all that it allocates, whether or not they have been collected. */
function costOf(read: () => unknown): Cost {
  globalThis.gc?.();
  const profiler = new GCProfiler();
  profiler.start();
  const [start, heapAtStart] = [cpu(), getHeapStatistics().used_heap_size];
  let calls = 0;
  for (let batch = 1; cpu() - start < MICROSECONDS_EACH; calls += batch, batch *= 2)
    for (let n = 0; n < batch; n++) read();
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

/** The least of several, since the compiler and other programs only ever add to it. */
function leastCostOf(read: () => unknown): Cost {
  const costs = Array.from({ length: 4 }, () => costOf(read));
  const least = (name: keyof Cost): number => Math.min(...costs.map((cost) => cost[name]));
  return { microseconds: least('microseconds'), bytes: least('bytes') };
}

const rows = SHAPES.map(({ name, usual, reading }) => {
  const large = leastCostOf(reading(10 * usual));
  const small = leastCostOf(reading(usual));
  const growth = [large.microseconds / small.microseconds, large.bytes / small.bytes];
  if (Math.max(...growth) > MOST_GROWTH) process.exitCode = 1;
  const times = [small, large].map(({ microseconds }) => figure(microseconds / 1000, 3));
  return [`${name}, ${figure(usual)}`, ...times, ...growth.map((each) => `${figure(each, 1)}×`)];
});
printTable(
  'At the usual size, and at ten times that',
  ['Input and its usual size', 'ms', 'ms at 10×', 'Time', 'Memory'],
  rows,
);
