// What really happened, by the bank's payments and the app's tables.
import { groupBy } from './group.ts';
import type { Change, Observations, Payment, Reply, SentCommand, Status } from './observations.ts';
import type { Tables } from './tables.ts';

/** One time that a command took effect. */
export interface Effect {
  /** Of the attempt that caused it, if a table says. */
  readonly commandId: string | undefined;
  readonly payment?: Payment;
  /** The payment's place in the bank's books, from 0. */
  readonly position?: number;
  /** Only a payment that began as pending has these. */
  readonly changes?: readonly Change[] | undefined;
}

/** Undefined for a read, which has no effect, and for a price, which leaves only a total. */
export type Books = (command: SentCommand) => readonly Effect[] | undefined;

export function openBooks({ payments, changes }: Observations, tables: Tables): Books {
  const commandOf = new Map(tables.ledger.map(({ id, command_id }) => [id, command_id]));
  const paid = groupBy(
    payments.map((payment, position) => ({
      commandId: commandOf.get(payment.reference),
      payment,
      position,
      changes: changes.get(payment.id),
    })),
    ({ payment }) => payment.to,
  );
  const placed = groupBy(tables.orders, (row) => `${row.phone} ${row.product_id} ${row.quantity}`);
  const announced = groupBy(tables.parcels, ({ id }) => id);
  const cancelled = new Set(tables.orders.filter((row) => row.cancelled).map(({ id }) => id));
  const effectOf = (row: { command_id: string }): Effect => ({ commandId: row.command_id });

  return (command) => {
    switch (command.kind) {
      case 'order':
        return placed(`${command.phone} ${command.product} ${command.quantity}`).map(effectOf);
      case 'cancel':
        return cancelled.has(command.orderId) ? [{ commandId: undefined }] : [];
      case 'announce':
        return announced(command.parcel).map(effectOf);
      case 'pay':
      case 'transfer':
      case 'wire':
      case 'collect':
      case 'charge':
        return paid(command.supplier);
      case 'read':
      case 'price':
        return undefined;
    }
  };
}

/**
 * Every status that an effect had had when a reply arrived, or by the end. The app's tables keep no
 * time of commit, so their rows count as there from the start.
 */
export function statusesOf({ position, changes }: Effect, by?: Reply): Status[] {
  if (by && position !== undefined && position >= by.paymentsMade) return [];
  if (!changes) return ['paid'];
  const past = changes.filter(({ at }) => !by || at <= by.at);
  return ['pending', ...past.map(({ status }) => status)];
}
