// Sends commands to three replicas while injecting faults, all on loopback. docs/chaos.md has the method.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { check, checkAfterRestore } from './check/check.ts';
import { OPENING_STOCK, readTables } from './check/tables.ts';
import { deploy } from './deployment.ts';
import { checkEvidence, checkShutdown, waitUntilDrained } from './ending.ts';
import { START_ATTEMPTS } from './faults.ts';
import { readOptions } from './options.ts';
import { chatsNamedIn, describeRestore, describeRun } from './report.ts';
import { loseCommitsAndRestore, type Restore } from './restore.ts';
import { promoteSynchronousStandby, sendUnderFaults, type Failover } from './traffic.ts';
import { observe, populate, type World } from './world.ts';

/** Prints what happened, and resolves to the problems. */
async function run(world: World, folder: string): Promise<string[]> {
  const { options, replicas, postgres } = world;
  let restore: Restore | undefined;
  const failovers: Record<'synchronous' | 'asynchronous', Failover> = {
    synchronous: promoteSynchronousStandby,
    asynchronous: async (...args) => void (restore = await loseCommitsAndRestore(...args)),
  };

  await Promise.all(replicas.map((replica) => replica.start(START_ATTEMPTS)));
  await postgres.sql(`UPDATE shop.products SET stock = ${OPENING_STOCK}`);
  const began = performance.now();
  await sendUnderFaults(world, options.standby && failovers[options.standby]);
  const sendingSeconds = (performance.now() - began) / 1000;
  const stuck = await waitUntilDrained(world);

  const [seen, tables] = [observe(world), await readTables(postgres.sql)];
  const judged = restore ? checkAfterRestore(seen, tables, restore.lostTime) : check(seen, tables);
  const found = [...stuck, ...judged];
  if (restore?.lost.payments === 0)
    found.push('untested: the standby lost no payment. Send more commands');
  console.log((await describeRun(world, sendingSeconds)).join('\n'));
  if (restore) console.log(describeRestore(restore, seen, tables).join('\n'));
  if (found.length > 0) writeFileSync(join(folder, 'chats.json'), chatsNamedIn(found, seen));
  console.log(`The checker found ${found.length} problems. The evidence is checked next.`);
  return [...found, ...(await checkEvidence(world)), ...(await checkShutdown(world))];
}

const options = readOptions();
const folder = mkdtempSync(join(tmpdir(), 'onceward-chaos-'));
const world = populate(await deploy(options, folder), options);
const problems = await run(world, folder).finally(() => {
  world.giveUp.abort();
  return world.stop();
});

console.log(`The run took ${Math.round(process.uptime())} s.`);
console.log(
  problems.length === 0
    ? 'Every promise held.'
    : [`${problems.length} problems:`, ...problems.slice(0, 20)].join('\n  '),
);
const isAsExpected = options.sabotage
  ? problems.some((problem) => /^duplicate: .* took effect/.test(problem))
  : problems.length === 0;
if (options.sabotage)
  console.log(
    isAsExpected ? 'The checker caught the sabotage.' : 'The checker missed the sabotage.',
  );
if (isAsExpected) rmSync(folder, { recursive: true, force: true });
else {
  writeFileSync(join(folder, 'problems.txt'), `${problems.join('\n')}\n`);
  console.log(`All problems, the chats and the replicas' logs are in ${folder}`);
}
process.exit(isAsExpected ? 0 : 1);
