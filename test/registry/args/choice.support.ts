import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { example } from '../../support/manual.js';
import { afterTest } from '../../support/world.ts';

export const source = (path: string) =>
  fileURLToPath(new URL(`../../../src/${path}`, import.meta.url));
export const PAGE = example('choices.md', 'yaml');
export const build = (text = PAGE) => buildRegistry({ 'a.yaml': text });

export function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), 'onceward-choices-'));
  afterTest(() => rmSync(folder, { recursive: true }));
  return folder;
}
