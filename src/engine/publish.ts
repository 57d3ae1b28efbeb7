import { loadTenant, setRevision } from '../access/tenants.ts';
import { attest } from '../evidence/records.ts';
import { digest } from '../protocol/digest.ts';
import type { RegistryFiles } from '../registry/registry.ts';
import { addRevision, filesAt } from '../registry/revisions.ts';
import type { Engine } from './work.ts';

/** Makes checked files the tenant's live registry, unless it has one that is to be kept. */
export function publish(
  { db, clock }: Engine,
  tenantId: string,
  files: RegistryFiles,
  { replace }: { readonly replace: boolean },
): Promise<'published' | 'same' | 'differs'> {
  return db.transaction(async (tx) => {
    await tx.lock(`registry/${tenantId}`);
    const tenant = await loadTenant(tx, tenantId);
    const live = tenant.registry_revision;
    if (digest(await filesAt(tx, tenantId, live)) === digest(files)) return 'same';
    if (live > 0 && !replace) return 'differs';

    const [now, revision] = [clock.now(), live + 1];
    await addRevision(tx, tenantId, revision, files, now);
    await setRevision(tx, tenantId, revision);
    attest({ tx, now, tenant }, {}, 'registry.published', { revision, digest: digest(files) });
    return 'published';
  });
}
