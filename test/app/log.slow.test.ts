import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from '@jest/globals';
import { afterTest } from '../support/world.ts';

const LOG = new URL('../../dist/app/log.js', import.meta.url).href;

function start(script: string) {
  const program = `import { bufferedOutput, createLog } from '${LOG}';
    const log = createLog('info', bufferedOutput()); ${script}`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', program]);
  afterTest(() => void child.kill('SIGKILL'));
  return child;
}

test.each([
  ['exits', 'process.exit()'],
  ['crashes', 'throw new Error()'],
  ['has nothing left to do', ''],
])('the last lines are written when the process %s', async (_, ending) => {
  const { stdout } = start(`log.info('one'); log.info('two'); ${ending}`);

  expect((await text(stdout)).match(/"msg":"\w+"/g)).toEqual(['"msg":"one"', '"msg":"two"']);
});

test('a line is written while the process runs on', async () => {
  const { stdout } = start(`log.info('one'); process.stdin.resume()`);

  expect(String(await once(stdout, 'data'))).toContain('"msg":"one"');
});

test("the process ends though its log's reader has gone, as after Ctrl-C on a pipeline", async () => {
  const child = start(`process.stdin.on('data', () => (log.info('Stopped'), process.exit()))`);
  await once(child.stdout.destroy(), 'close');
  child.stdin.write('stop');

  expect(await once(child, 'exit')).toEqual([0, null]);
});
