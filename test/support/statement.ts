import type { Payment } from '../../src/simulator/bank.ts';
import { isGet, isPost, answers, losesAnswer } from './faults.ts';
import type { SeededShop } from './seeded-shop.ts';

/** What the bank's stand-in paid, as a German bank would write it. The first payment is on line 4. */
export function bankStatement(payments: readonly Payment[], date: string): Buffer {
  const day = date.split('-').reverse().join('.');
  const rows = payments.map(
    ({ id, reference, to, cents }) =>
      `${day};${id};"Überweisung an ${to} ${reference}";${(-cents / 100).toLocaleString('de', { minimumFractionDigits: 2 })};USD`,
  );
  const header = 'Buchungstag;Kundenreferenz;Verwendungszweck;Betrag;Währung';
  const lines = ['Umsätze Girokonto', '', header, ...rows, ';;Endsaldo;99.224,50;USD'];
  return Buffer.from(lines.join('\r\n'), 'latin1');
}

/** A payout of 80.00 that the bank makes, though neither its answer nor a lookup says so. */
export async function payInDoubt({ world, clerk }: SeededShop) {
  world.bank.faults.next(isPost, losesAnswer);
  world.bank.faults.always(isGet, answers(503));
  return (await clerk.sayAndConfirm('pay 80 to initech')).commandId;
}
