import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { put } from '../../../support/http.ts';
import { startWorld } from '../../../support/world.ts';
import { LIMIT } from './registry.support.ts';

test('diff, push and pull keep a folder in step, and neither side loses an edit unasked', async () => {
  const world = await startWorld();
  const file = (name: string) => join(world.folder, 'registry', name);
  const run = (...args: string[]) => world.cli('registry', ...args);
  const says = (code: number, pattern: RegExp) => ({
    code,
    output: expect.stringMatching(pattern),
  });
  writeFileSync(
    file('base.yaml'),
    readFileSync(file('base.yaml'), 'utf8')
      .replace('confirm: strict', 'confirm: none')
      .replaceAll('\n', '\r\n'),
  );

  expect(await run('diff', '--exit-code')).toEqual(
    says(1, /warning: entry.seal: confirm goes from strict to none[^]*\n\+ .*confirm: none/),
  );
  expect(await run('pull')).toEqual(says(1, /never published/));
  expect(await run('push')).toEqual(says(0, /Published revision 2/));

  await put(world, { 'more/limits.yaml': LIMIT });
  expect(await run('push')).toEqual(says(1, /Revision 3 was published from elsewhere/));
  expect(await run('pull')).toEqual(says(0, /revision 3: 2 files/));
  expect(readFileSync(file('more/limits.yaml'), 'utf8')).toBe(LIMIT);

  expect(await run('rollback', '2')).toEqual(says(0, /live revision is 4/));
  expect(await run('push')).toEqual(says(1, /Revision 4 was published from elsewhere/));
  await run('pull');
  expect(existsSync(file('more/limits.yaml'))).toBe(false);
});
