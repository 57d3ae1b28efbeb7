import type { Engine } from '../../engine/command/work.ts';
import { pageFrom, type Page, type PageRequest } from '../../store/page.ts';
import { targetTermOf } from './fields.ts';
import { rowsOf, useIndexesOnly } from './postings.ts';
import { storedCommands } from './stored.ts';
import { unindexedOf } from './unindexed.ts';

/** The ids of the other commands on a command's target, newest first. */
export function onSameTarget(
  engine: Engine,
  tenantId: string,
  id: string,
  { limit, cursor }: Omit<PageRequest, 'order'>,
): Promise<Page<string>> {
  return engine.db.snapshot(async (sql) => {
    await useIndexesOnly(sql);
    const [command] = await storedCommands(engine, sql, tenantId, { id: [id] });
    const term = command && targetTermOf(command);
    if (!term) return { items: [], next_cursor: null };
    // One more for the command itself, and one to tell whether there is another page.
    const seq = await rowsOf(sql, 'command_terms', tenantId, term, limit + 2, cursor);
    const { commandIds } = await unindexedOf(sql, tenantId);
    const candidates = [
      ...(await storedCommands(engine, sql, tenantId, { seq })),
      ...(await storedCommands(engine, sql, tenantId, { id: commandIds })),
    ];
    const others = [...new Map(candidates.map((each) => [each.id, each])).values()]
      .filter((each) => each.id !== id && each.seq < (cursor ?? Infinity))
      .filter((each) => targetTermOf(each) === term)
      .sort((a, b) => b.seq - a.seq);
    return pageFrom(others, { limit }, (each) => each.id);
  });
}
