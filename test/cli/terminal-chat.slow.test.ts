import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { runCli, spawnCli } from '../support/process.ts';

const folder = mkdtempSync(join(tmpdir(), 'onceward-terminal-'));
const chat = async (...lines: string[]) =>
  (await runCli(['chat'], {}, folder, lines.join('\n'))).output;
let dev: ReturnType<typeof spawnCli>;

beforeAll(async () => {
  dev = spawnCli(['dev'], { PORT: '0', ONCEWARD_RATE_LIMIT: '1' }, folder);
  await dev.prints(/is running/);
});

afterAll(async () => {
  await dev.kill('SIGTERM');
  rmSync(folder, { recursive: true, force: true });
});

test("the terminal's own words are taken as people type them", async () => {
  const output = await chat('/AS Staff', '/as +55 (11) 98765-0001', '/exit', 'products');

  expect(output).toMatch(/You are \+12025550102\.[^]*You are \+5511987650001\./);
  expect(output).not.toContain('products');
});

test('a message that gets no reply is remarked on', async () => {
  expect(await chat('pending', 'pending', 'pending')).toMatch(/too many messages[^]*No reply yet/);
});
