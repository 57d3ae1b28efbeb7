import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import * as onceward from '../src/index.ts';
import { buildRegistry } from '../src/registry/registry.ts';
import { unfitRecords } from './support/contracts.ts';
import { blocksOf, example, pageOf } from './support/manual.js';
import { startWorld } from './support/world.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

test("the registry page's example is a good registry", () => {
  const { registry, problems } = buildRegistry({ 'example.yaml': example('registry.md', 'yaml') });

  expect(problems).toEqual([]);
  expect(registry!.commands.get('payout.send')!.shields).toEqual(['S3', 'S4']);
});

test("the evidence page's example is a good record", () => {
  expect(unfitRecords([JSON.parse(example('evidence.md', 'json'))])).toEqual([]);
});

test("the library page's code is the pharmacy's", () => {
  const blocks = blocksOf('docs/library.md');

  expect(blocks.length).toBeGreaterThan(2);
  for (const { code } of blocks) {
    const [heading, path] = /^\/\/ (\S+)\n/.exec(code)!;
    expect(code).toBe(heading + pageOf(`examples/pharmacy/${path}`));
  }
});

test("the notifications page's example runs as it is written", async () => {
  const files = { 'ready.yaml': example('notifications.md', 'yaml') };
  const source = example('notifications.md', 'js')
    .replace(/^import .*/, '')
    .replace('export default', 'return');
  const { handlers } = new Function(...Object.keys(onceward), source)(...Object.values(onceward));
  const world = await startWorld({ files, handlers });
  const customer = world.person({ phone: '+12025550143' });

  expect((await world.person().sayAndConfirm(`ready A7 for ${customer.number}`)).text).toMatch(
    /being told/,
  );
  await world.api('/v1/notifications', { body: example('notifications.md', 'json') });
  await world.settle();

  expect(customer.unread()).toMatchObject(
    ['A7', 'B8'].map((order) => ({
      text: `Order ${order} is ready for pick-up.`,
      template: { name: 'order_ready', language: 'en_US' },
    })),
  );
});

test('every link of the manual leads somewhere, and every test that it names exists', () => {
  const anchorOf = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .trim()
      .replaceAll(' ', '-');
  const pages = [
    'README.md',
    'examples/pharmacy/README.md',
    ...readdirSync(join(ROOT, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const broken = pages.flatMap((page) =>
    [...pageOf(page).matchAll(/\[([^\]]+)\]\((?!http)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([link, text, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        if (!existsSync(join(ROOT, target))) return link;
        if (target.endsWith('.test.ts') && !text.startsWith('`'))
          return pageOf(target).includes(text) ? [] : link;
        return !anchor ||
          pageOf(target)
            .match(/^#+ .*/gm)
            .map(anchorOf)
            .includes(anchor)
          ? []
          : link;
      },
    ),
  );

  expect(broken).toEqual([]);
});

test('every file and folder that the architecture page names exists', () => {
  const paths = [...pageOf('docs/architecture.md').matchAll(/`([\w/-]+(?:\.ts|\/))`/g)];
  const roots = ['', 'src', 'src/engine', 'src/conversation'];
  const isThere = (path: string) => roots.some((root) => existsSync(join(ROOT, root, path)));

  expect(paths.length).toBeGreaterThan(50);
  expect(paths.map(([, path]) => path).filter((path) => !isThere(path))).toEqual([]);
});
