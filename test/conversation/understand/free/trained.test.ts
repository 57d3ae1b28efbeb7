import { expect, test } from '@jest/globals';
import {
  readyClassifier,
  trainedClassifier,
} from '../../../../src/conversation/understand/free/classifier/trained.ts';
import { buildRegistry } from '../../../../src/registry/registry.ts';
import { Revisions } from '../../../../src/registry/revisions/revisions.ts';

type Scope = Parameters<typeof readyClassifier>[0];

test('the classifiers of only the 200 tenants who used theirs last are kept', async () => {
  const [engine, { registry }] = [{ revisions: new Revisions() }, buildRegistry({})];
  const scopeOf = (id: number) =>
    ({ engine, registry, tenant: { id: `t${id}`, registry_revision: 1 } }) as Scope;

  for (let id = 0; id < 200; id++) await trainedClassifier(scopeOf(id));
  readyClassifier(scopeOf(0));
  await trainedClassifier(scopeOf(200));

  const isKept = (id: number) => readyClassifier(scopeOf(id)) !== undefined;
  expect([0, 1, 2, 200].map(isKept)).toEqual([true, false, true, true]);
});
