import { readdirSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { pageOf } from './support/manual.js';

type Claim = { entry: string; name: string; kind: 'value' | 'type' | 'either' };

const PAGES = [
  'README.md',
  ...readdirSync(new URL('../docs', import.meta.url))
    .filter((name) => name.endsWith('.md') && name !== 'architecture.md')
    .map((name) => `docs/${name}`),
];
const ENTRY = String.raw`onceward(?:/[\w-]+)*`;
const IMPORT = new RegExp(String.raw`import (type )?\{([^}]*)\} from '(${ENTRY})'`, 'g');
const SAYS_EXPORTED = new RegExp(
  `(?:[Tt]he package|\`(${ENTRY})\`) (?:also )?exports|(?:from|exported by) \`(${ENTRY})\``,
);

const namesIn = (list: string) => list.split(',').flatMap((name) => name.trim() || []);

/** What a page imports in its code, and what its sentences say is exported. */
function claimsOf(page: string): Claim[] {
  const imported = [...page.matchAll(IMPORT)].flatMap(([, allTypes, list, entry]) =>
    namesIn(list).map((item): Claim => {
      const [, isType, name] = /^(type )?(\w+)/.exec(item)!;
      return { entry, name, kind: allTypes || isType ? 'type' : 'value' };
    }),
  );
  const prose = page.replace(/^ *```[^]*?^ *```/gm, '');
  const said = prose.split(/\. (?=[A-Z])|\.\n|\n\n|\|/).flatMap((wrapped) => {
    const sentence = wrapped.replace(/\s+/g, ' ');
    const found = SAYS_EXPORTED.exec(sentence);
    if (!found) return [];
    const entry = found[1] ?? found[2] ?? 'onceward';
    return [...sentence.matchAll(/(type )?`(?!onceward`)(\w+)`/g)].map(
      ([, isType, name]): Claim => ({ entry, name, kind: isType ? 'type' : 'either' }),
    );
  });
  return [...imported, ...said];
}

/** By the package's own map. Values are those of the built file, and types are read from its source. */
async function exportsOf(entry: string) {
  const built = JSON.parse(pageOf('package.json')).exports[entry.replace('onceward', '.')]?.default;
  if (!built) return { value: [], type: [], either: [] };
  const source = pageOf(built.replace('dist', 'src').replace(/js$/, 'ts'));
  const type = [...source.matchAll(/^export (?:type \{([^}]*)\}|(?:type|interface) (\w+))/gm)]
    .flatMap(([, list, one]) => namesIn(list ?? one))
    .map((name) => name.replace(/.* as /, ''));
  const value = Object.keys(await import(`../${built}`));
  return { value, type, either: [...value, ...type] };
}

async function untrue(claims: Claim[]) {
  const missing: string[] = [];
  for (const { entry, name, kind } of claims)
    if (!(await exportsOf(entry))[kind].includes(name)) missing.push(`${name} of ${entry}`);
  return missing;
}

test('everything that the manual names as exported is', async () => {
  const claims = PAGES.flatMap((page) => claimsOf(pageOf(page)));

  expect(await untrue(claims)).toEqual([]);
  expect(claims.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['REASONS', 'EvidenceRecord', 'parseExactJson', 'startTestbed']),
  );
});

test.each([
  ["```js\nimport { done, undone } from 'onceward';\n```", 'undone of onceward'],
  ["import { Money } from 'onceward';", 'Money of onceward'],
  ["import { type Coin, type Money } from 'onceward';", 'Coin of onceward'],
  ["import { done } from 'onceward/other';", 'done of onceward/other'],
  ['The package exports the type\n`Money` and the table `CAUSES`.', 'CAUSES of onceward'],
  ['Use `done`, from `onceward/testing`.', 'done of onceward/testing'],
])('a page that says %j is caught', async (page, missing) => {
  expect(await untrue(claimsOf(page))).toEqual([missing]);
});
