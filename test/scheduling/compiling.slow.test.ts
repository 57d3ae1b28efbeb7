import { expect, test } from '@jest/globals';
import { Revisions } from '../../src/registry/revisions/revisions.ts';
import { addTenant, put } from '../support/http.ts';
import { gate, until } from '../support/until.ts';
import { afterTest, startWorld } from '../support/world.ts';

const LARGE = `# ${'x'.repeat(40_000)}
commands:
  - { id: motto.show, summary: Motto, phrases: [motto], idempotency: { class: I0 }, reply: Only once }`;

test("while one tenant's registry compiles, its work holds nothing that the others need", async () => {
  const world = await startWorld({ env: { ONCEWARD_DATABASE_CONNECTIONS: '10' } });
  const acme = await addTenant(world);
  await put(world, { 'motto.yaml': LARGE });
  // As on a replica that has yet to load it.
  const compiled = gate();
  afterTest(compiled.open);
  Object.assign(world.service.workers.engine, { revisions: new Revisions(compiled.pass) });

  const people = Array.from({ length: 10 }, () => world.person());
  for (const person of people) await person.send('motto');
  const writes = people.map((_, n) => world.write('/v1/tokens', { name: `t${n}`, roles: [] }));
  await compiled.reached;

  const other = acme.person('+12025557000');
  await other.send('help');
  await until('the other tenant to be answered', () => other.unread().length > 0);

  compiled.open();
  for (const person of people) expect((await person.next(/./)).text).toBe('Only once');
  expect((await Promise.all(writes)).map(({ status }) => status)).toEqual(people.map(() => 201));
  expect(world.logged.filter(({ level }) => level === 'error' || level === 50)).toEqual([]);
}, 120_000);
