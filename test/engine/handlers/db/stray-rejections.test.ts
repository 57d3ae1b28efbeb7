// In a process of its own, with no listener for unhandled rejections, as a host app may be.
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { spawnNode } from '../../../support/process.ts';

const ROOT = fileURLToPath(new URL('../../../..', import.meta.url));
const SCRIPT = `
  import { setTimeout as sleep } from 'node:timers/promises';
  import { isolate } from './dist/engine/handlers/db/isolation.js';
  import { Database } from './dist/store/database.js';

  const pool = new Database(process.env.URL, console, 1);
  let warn;
  const warned = new Promise((resolve) => (warn = resolve));
  const terms = { readOnly: false, limitMs: 30_000, keeps: () => true, warn };
  const handle = (run) => pool.transaction((tx) => isolate(tx, terms, run));

  const { error } = await handle(async (db) => {
    const wrapping = (cause) => Promise.reject(new Error('Wrapped', { cause }));
    (async () => await db.query('COMMIT').catch(wrapping))();
    await db.query('SELECT');
  });
  console.log(error.message);

  await handle((db) => void sleep(20).then(() => db.query('SELECT')));
  console.log((await warned).message);
  await sleep(20);
  console.log('Still running');
  Promise.reject(new Error("The host's own"));
  await pool.close();`;

test("a helper that nobody awaits cannot end the process, while the host's own rejection still does", async () => {
  const args = ['--input-type=module', '-e', SCRIPT];
  const { code, output } = await spawnNode(args, { URL: process.env.TEST_DATABASE_URL }, ROOT)
    .exited;

  expect(output).toMatch(
    /^An await is missing: a helper failed.*\nThe handler's turn is over.*\nStill running\n[^]*Error: The host's own/,
  );
  expect(code).toBe(1);
});
