import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { liveRegistry, put } from '../../support/http.ts';
import { startWorld } from '../../support/world.ts';

const PADDING = `# ${'x'.repeat(40_000)}\n`;

test('a large registry is checked, published and spoken to as a small one is', async () => {
  const world = await startWorld();
  const read = (more: string) =>
    `${PADDING}commands:\n  - { id: motto.show, summary: Motto, phrases: [motto], idempotency: { class: I0 }, ${more} }`;
  const french = `${readFileSync('languages/fr.yaml', 'utf8').replace('language: fr', 'language: oc')}\nnonsense: 1`;
  const files = { 'motto.yaml': read('reply: Only once'), 'oc.yaml': french };

  expect((await put(world, { 'motto.yaml': read('handler: nobody') })).json.problems).toMatchObject(
    [{ file: 'motto.yaml', line: 3, message: expect.stringContaining('no handler nobody') }],
  );
  const body = { files: { ...(await liveRegistry(world)).files, ...files } };
  const { notices, diff } = (await world.api('/v1/registry/check', { body })).json;
  expect(notices).toContainEqual(
    expect.objectContaining({ about: `oc.yaml:${french.split('\n').length}` }),
  );
  expect(diff).toContain('+++ b/motto.yaml');
  expect((await put(world, files)).status).toBe(200);

  const person = world.person();
  expect((await person.say('motto')).text).toBe('Only once');
  expect((await person.say('aide')).text).toContain('historique');
});
