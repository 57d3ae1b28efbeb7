// Fills the search index of a loaded store, as the product's worker does after an upgrade.
import { createLog } from '../../dist/app/log.js';
import { Revisions } from '../../dist/registry/revisions/revisions.js';
import { Database } from '../../dist/store/database.js';
import { indexSome } from '../../dist/workers/search-indexer.js';
import { DEFAULT_TENANT } from '../../dist/access/tenants.js';
import { queryOnce } from '../../harness/sql.ts';

export async function fillIndex(url: string): Promise<void> {
  await queryOnce(
    url,
    `DELETE FROM onceward.search_progress;
     INSERT INTO onceward.unindexed_actors (tenant_id, seq) SELECT tenant_id, seq FROM onceward.actors`,
  );
  const db = new Database(url, createLog('error'));
  const indexer = { db, revisions: new Revisions(), handlers: new Map() };
  try {
    while ((await indexSome(indexer, DEFAULT_TENANT)) === 'more');
  } finally {
    await db.close();
  }
  await queryOnce(
    url,
    'VACUUM ANALYZE onceward.command_terms, onceward.actor_terms, onceward.unindexed_actors',
  );
}
