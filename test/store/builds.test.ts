import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { chooseBuild } from '../../src/store/embedded/builds.ts';
import { afterTest } from '../support/world.ts';

/** A machine with programs that only say their version, ahead of what is really installed. */
function machineWith(versions: Record<string, string>, madeBy?: string) {
  const root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'onceward-builds-')));
  const { PATH } = process.env;
  afterTest(() => {
    process.env.PATH = PATH;
    fs.rmSync(root, { recursive: true });
  });
  for (const [name, version] of Object.entries(versions)) {
    fs.mkdirSync(join(root, name), { recursive: true });
    for (const program of ['initdb', 'postgres'])
      fs.writeFileSync(
        join(root, name, program),
        `#!/bin/sh\necho "${program} (PostgreSQL) ${version}"\n`,
        { mode: 0o755 },
      );
  }
  process.env.PATH = Object.keys(versions)
    .map((name) => join(root, name))
    .join(delimiter);
  if (madeBy) fs.writeFileSync(join(root, 'PG_VERSION'), `${madeBy}\n`);
  return {
    root,
    choose: (setting?: string) => chooseBuild({ account: 'self', cluster: root }, setting),
  };
}

describe('the embedded server’s build', () => {
  test('a new folder gets the newest that is installed, and never one from node_modules', async () => {
    const { root, choose } = machineWith({
      older: '98.2',
      newer: '98.10 (Homebrew)',
      'node_modules/.bin': '99.0',
    });

    expect(await choose()).toEqual({
      source: 'installed',
      version: '98.10',
      bin: join(root, 'newer'),
    });
  });

  test('an existing folder gets its own major version, though a newer one is there', async () => {
    const { choose } = machineWith({ newer: '99.0', older: '98.2' }, '98');

    expect(await choose()).toMatchObject({ version: '98.2' });
  });

  test('a folder of version 18, as the first release made, opens though a newer one is there', async () => {
    const { choose } = machineWith({ newer: '99.0' }, '18');

    expect((await choose()).version).toMatch(/^18\./);
  });

  test('a folder whose version is gone is refused, with the version that it needs', async () => {
    const { root, choose } = machineWith({ newer: '99.0' }, '98');

    await expect(choose()).rejects.toThrow(/made by PostgreSQL 98.*only PostgreSQL 99\.0/);
    await expect(choose(join(root, 'newer'))).rejects.toThrow(/98.*unset ONCEWARD_POSTGRES_BIN/);
  });

  test('a setting wins, and a wrong one is not passed over', async () => {
    const { root, choose } = machineWith({ newer: '99.0', chosen: '16.1', ancient: '12.4' });

    expect(await choose(join(root, 'chosen'))).toMatchObject({ source: 'set', version: '16.1' });
    expect(await choose('npm')).toMatchObject({ source: 'npm' });
    await expect(choose(join(root, 'ancient'))).rejects.toThrow(/15 or later.*12\.4/);
    await expect(choose(root)).rejects.toThrow(/has no "initdb" and "postgres"/);
  });
});
