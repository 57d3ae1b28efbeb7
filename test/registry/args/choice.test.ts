import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { changesKeys } from '../../../src/registry/revisions/key-changes.ts';
import { example, general } from '../../support/manual.js';
import { startWorld } from '../../support/world.ts';
import { source, PAGE, build, scratch } from './choice.support.ts';

test("the choices page's example talks as it is written", async () => {
  const module = join(scratch(), 'handlers.mjs');
  const code = example('choices.md', 'js');
  writeFileSync(module, code.replace("'onceward'", JSON.stringify(source('index.ts'))));
  const world = await startWorld({
    files: { 'base.yaml': PAGE },
    ...(await import(module)).default,
  });
  const customer = world.person();
  const transcript = example('choices.md', 'text');

  const turns = [];
  for (const [line, words] of transcript.matchAll(/^> (.*)/gm))
    turns.push(`${line}\n${(await customer.say(words)).text}`);

  expect(general(turns.join('\n\n'))).toBe(general(transcript));
  expect((await customer.say('could I get some cough syrups please')).text).toContain('Order 1');
});

test('a choice has no default, and another source is another key', () => {
  const order = (text?: string) => build(text).registry!.commands.get('product.order')!;

  expect(build(PAGE.replace('source: products', '$&, default: p1')).problems).toEqual([
    expect.objectContaining({ message: expect.stringContaining('a choice has none') }),
  ]);
  expect(changesKeys(order(), order(PAGE.replace('source: products', 'source: other')))).toBe(true);
});
