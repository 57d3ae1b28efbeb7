// The app's tables. Of the engine's, the checker reads only the inbox, the ledger, the commands' ids
// and the actors' phone numbers.
import { createHash } from 'node:crypto';
import type { Sql } from '../../harness/sql.ts';

export const OPENING_STOCK = 10_000_000;

export interface OrderRow {
  readonly id: string;
  readonly command_id: string;
  readonly phone: string;
  readonly product_id: string;
  readonly quantity: number;
  readonly cancelled: boolean;
}

export interface EffectRow {
  readonly id: string;
  readonly command_id: string;
  readonly state: string;
  readonly reason: string | null;
  readonly attention: string | null;
}

export interface Tables {
  readonly orders: readonly OrderRow[];
  readonly products: readonly { id: string; stock: number; revision: number }[];
  readonly parcels: readonly { id: string; command_id: string }[];
  readonly ledger: readonly EffectRow[];
  readonly commands: readonly { id: string }[];
  readonly inbox: readonly { message_id: string; was_handled: boolean }[];
}

export async function readTables(sql: Sql): Promise<Tables> {
  return {
    orders: await sql(
      'SELECT o.*, a.phone FROM shop.orders o JOIN onceward.actors a ON a.id = o.actor_id',
    ),
    products: await sql('TABLE shop.products'),
    parcels: await sql('TABLE shop.parcels'),
    ledger: await sql('SELECT id, command_id, state, reason, attention FROM onceward.effects'),
    commands: await sql('SELECT id FROM onceward.commands'),
    inbox: await sql(
      'SELECT message_id, handled > 0 AND refusal IS NULL AS was_handled FROM onceward.inbox',
    ),
  };
}

/** Those of the messages that are not among the rows. The inbox keeps a hash of each id. */
export function missingFrom(inbox: Tables['inbox'], messageIds: ReadonlySet<string>): string[] {
  const stored = new Set(inbox.map(({ message_id }) => message_id));
  return [...messageIds].filter(
    (id) => !stored.has(createHash('sha256').update(id).digest('base64url')),
  );
}
