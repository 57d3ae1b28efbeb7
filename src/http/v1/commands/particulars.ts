// Who sent a command, and how much it is for. Only reads give these: they depend on the reader's scopes.
import { z } from 'zod';
import { can, type Caller } from '../../../access/caller.ts';
import type { CommandRecord } from '../../../engine/command/record.ts';
import type { Work } from '../../../engine/command/work.ts';
import { SCOPES } from '../../../registry/built-ins.ts';
import {
  figuresOf,
  peopleById,
  storedCommands,
  type Person,
} from '../../../reports/search/stored.ts';
import { toDecimal } from '../../../values/money.ts';

export const PERSON = z.strictObject({
  id: z.string(),
  name: z.string().nullable(),
  phone: z.string().nullable(),
});

export const PARTICULARS = z.strictObject({
  sender: PERSON.nullable().describe('As they are known now. It needs actors:read'),
  amount: z
    .strictObject({ currency: z.string(), minor: z.int(), decimal: z.string() })
    .nullable()
    .describe('What it is for, whether or not money moved'),
  payee: z.string().nullable(),
  reference: z.string().nullable().describe("The provider's own id. It needs effects:read"),
});

type Particulars = z.output<typeof PARTICULARS>;

export function showPerson({ id, name, phone }: Person): z.output<typeof PERSON> {
  return { id, name, phone };
}

/** Reads them for all these commands at once. */
export async function particularsOf(
  { engine, tx, tenant }: Work,
  caller: Caller,
  records: readonly CommandRecord[],
): Promise<(record: CommandRecord) => Particulars> {
  const actorIds = can(caller, SCOPES.readActors) ? records.map(({ actor_id }) => actor_id) : [];
  const people = await peopleById(tx, tenant.id, actorIds);
  const stored = await storedCommands(engine, tx, tenant.id, { id: records.map(({ id }) => id) });
  const figures = new Map(
    stored.map((each) => [each.id, figuresOf(engine, each, can(caller, SCOPES.readEffects))]),
  );
  return ({ id, actor_id }) => {
    const sender = people.get(actor_id);
    const { amount, payee = null, reference = null } = figures.get(id) ?? {};
    return {
      sender: sender ? showPerson(sender) : null,
      amount: amount ? { ...amount, decimal: toDecimal(amount) } : null,
      payee,
      reference,
    };
  };
}
