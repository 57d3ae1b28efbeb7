import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot, SHOP_REGISTRY } from '../../harness/paths.ts';

/**
 * Copies the example shop's registry to `folder`, with three changes: it has this run's payouts and parcels,
 * everyone is staff, and an order's deduplication window outlasts the run.
 */
export function writeRegistry(folder: string): string {
  const edit = (name: string, from: string, to: string): void =>
    writeFileSync(join(folder, name), readFileSync(join(folder, name), 'utf8').replace(from, to));
  cpSync(SHOP_REGISTRY, folder, { recursive: true });
  for (const name of ['payouts.yaml', 'parcels.yaml'])
    cpSync(fromRoot(`chaos/app/${name}`), join(folder, name));
  edit('roles.yaml', 'default_role: customer', 'default_role: staff');
  edit('shop.yaml', 'window: 10m', 'window: 24h');
  return folder;
}
