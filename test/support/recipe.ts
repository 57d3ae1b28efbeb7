import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseEnv } from 'node:util';
import { blocksOf, example } from './manual.js';
import { afterTest, startWorld } from './world.ts';

const INDEX = fileURLToPath(new URL('../../src/index.ts', import.meta.url));

/** A world that runs a page's registry, handlers and settings. `here` points them at a stand-in. */
export async function startRecipe(page: string, here = (settings: string) => settings) {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-recipe-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  const module = join(folder, 'handlers.mjs');
  writeFileSync(module, example(page, 'js').replace("'onceward'", JSON.stringify(INDEX)));
  const settings = blocksOf(`docs/${page}`).find(({ language }) => language === 'ini');
  const env = { ...parseEnv(here(settings?.code ?? '')) };
  const { handlers, setup } = (await import(module)).default;
  const world = await startWorld({ files: { 'base.yaml': example(page, 'yaml') }, handlers, env });
  await setup?.({ query: world.sql });
  return world;
}
