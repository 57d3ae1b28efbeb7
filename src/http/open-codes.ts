import { findActor } from '../access/actors.ts';
import { maskCodes } from '../access/tokens.ts';
import { codeOf } from '../engine/command/history/standing.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import type { Page } from '../store/page.ts';

/**
 * Hides each person's open confirmation codes in texts from their chat. Our own replies are stored
 * with codes hidden, but people's messages, and replies stored by the first release, are not.
 */
export function withoutOpenCodes<Item extends { readonly text: string | null }>(
  engine: Engine,
  tenantId: string,
  page: Page<Item>,
  actorOf: (item: Item) => string,
): Promise<Page<Item>> {
  return transact(engine, tenantId, async (work) => {
    const actorIds: string[] = [];
    for (const id of new Set(page.items.map(actorOf))) {
      const actor = await findActor(work.tx, tenantId, id);
      if (actor) actorIds.push(actor.id, ...actor.former_ids);
    }
    const codes = (await work.commands.awaiting(actorIds))
      .filter(({ state }) => state === 'awaiting_confirmation')
      .map((record) => codeOf(work, record));
    const items = page.items.map((item) => ({
      ...item,
      text: item.text && maskCodes(item.text, codes),
    }));
    return { ...page, items };
  });
}
