import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { liveRegistry, put } from '../support/http.ts';
import { startWorld } from '../support/world.ts';

test('a trap is a warning for the edit that brings it, a notice afterwards, and in every check', async () => {
  const world = await startWorld();
  const german = 'defines_language: de\nformats:\n  at: “um”\n';
  const files = { ...(await liveRegistry(world)).files, 'de.yaml': german };
  const check = async (text: string) =>
    (await world.api('/v1/registry/check', { body: { files: { ...files, 'de.yaml': text } } }))
      .json;
  const at = (line: number) =>
    expect.objectContaining({ code: 'yaml_trap', about: `de.yaml:${line}` });

  expect((await put(world, files)).json.warnings).toEqual([at(3)]);
  expect(await check(`# Moved down.\n${german}  am: “um”\n`)).toMatchObject({
    problems: [],
    warnings: [at(5)],
    notices: expect.arrayContaining([at(4)]),
  });
  writeFileSync(join(world.folder, 'registry/de.yaml'), german);
  for (const args of [['registry', 'check'], ['doctor']])
    expect(await world.cli(...args)).toEqual({
      code: 0,
      output: expect.stringContaining('de.yaml:3: curly quotes'),
    });
});
