import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { payment, registryOf } from '../support/effects.ts';
import { liveRegistry, put } from '../support/http.ts';
import { startWorld } from '../support/world.ts';

const unsent = { body: { to: '{payee}' } };

test('a blind lookup is a warning of the edit that brings it, and a notice from then on', async () => {
  const world = await startWorld({ files: { 'base.yaml': 'version: 1' } });
  const files = registryOf(payment('blind', ['S4'], unsent));
  const check = async () => {
    const all = { ...(await liveRegistry(world)).files, ...files };
    const { json } = await world.api('/v1/registry/check', { body: { files: all } });
    return [json.warnings, json.notices].map((list) => list.map(({ code }) => code));
  };

  expect(await check()).toEqual([['lookup_not_unique'], ['no_outcome']]);
  expect((await put(world, files)).json.warnings).toMatchObject([{ about: 'shield.blind' }]);
  expect(await check()).toEqual([[], ['no_outcome', 'lookup_not_unique']]);

  writeFileSync(join(world.env.ONCEWARD_REGISTRY, 'effects.yaml'), files['effects.yaml']);
  for (const flags of [[], ['--live']]) {
    const { code, output } = await world.cli('registry', 'check', ...flags);
    expect([code, output.match(/^warning: shield.blind: /gm)?.length]).toEqual([0, 2]);
  }
});
