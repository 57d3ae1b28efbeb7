import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { example } from '../../support/manual.js';
import { texts } from '../../support/takeover.ts';
import { openTestbed } from '../../support/testbed.ts';
import { afterTest } from '../../support/world.ts';

const INDEX = JSON.stringify(fileURLToPath(new URL('../../../src/index.ts', import.meta.url)));

test("the takeover page's example talks as it is written", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-takeover-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  const [registry, module] = [join(folder, 'registry'), join(folder, 'handlers.mjs')];
  mkdirSync(registry);
  writeFileSync(join(registry, 'pharmacy.yaml'), example('takeover.md', 'yaml'));
  writeFileSync(module, example('takeover.md', 'js').replace("'onceward'", INDEX));
  const app = await openTestbed({ registry, handlers: (await import(module)).default });
  const [pharmacist, customer] = [await app.person('pharmacist'), await app.person()];
  const transcript = example('takeover.md', 'text');

  const lines = [];
  for (const [line, who, words] of transcript.matchAll(/^(\w+)> (.*)/gm)) {
    lines.push(line);
    if (who === 'customer') lines.push(...texts(await customer.write(words)));
    else if (words === '(Hand back)') await app.staff.handBack(customer);
    else await app.staff.answer(customer, words);
    lines.push(...texts(customer.unread()));
  }

  expect(lines.join('\n')).toBe(transcript.trim());
  expect(texts(pharmacist.unread())).toEqual([expect.stringContaining(customer.number)]);
  await app.staff.answerInApp(customer, 'Get well');
  expect(await app.staff.conversations()).toEqual([{ phone: customer.number, state: 'open' }]);
  expect((await app.staff.thread(customer)).at(-1)).toMatchObject({
    from: 'app',
    text: 'Get well',
  });
});
