// The words of statements in English, Portuguese, Spanish, German and French.

/** Money in, or money out. */
export type Sign = 1 | -1;

/** `returned`: it was paid, and has come back. */
export const LINE_STATUSES = ['paid', 'pending', 'failed', 'returned'] as const;
export type LineStatus = (typeof LINE_STATUSES)[number];

/** Normalizing sorts a run of marks in quadratic time. No language puts this many on one letter. */
const PILED_MARKS = /([\p{M}\uff9e\uff9f]{30})[\p{M}\uff9e\uff9f]+/gu;

/** Only the words, without case or accents. It runs on every cell, for which `fold` is too slow. */
export function wordsOf(text: string): string {
  const bare = text
    .replace(PILED_MARKS, '$1')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
  const between = /^[ -~·]*$/.test(bare) ? /[^a-z\d]+/g : /[^\p{L}\p{M}\p{N}]+/gu;
  return bare.replace(between, ' ').trim();
}

function meanings<Meaning>(...lists: [Meaning, string][]): ReadonlyMap<string, Meaning> {
  return new Map(
    lists.flatMap(([meaning, list]) => list.split(/,\s+/).map((word) => [word, meaning] as const)),
  );
}

const DIRECTIONS = meanings<Sign>(
  [-1, 'd, dr, db, dbit, debit, debito, s, soll, out, saida, cargo'],
  [1, 'c, cr, crdt, credit, credito, h, haben, in, entrada, abono'],
);

export function directionOf(cell: string): Sign | undefined {
  if (cell === '-' || cell === '+') return cell === '-' ? -1 : 1;
  // `S/` and `C$` are currencies.
  return /^\p{L}+\.?$/u.test(cell) ? DIRECTIONS.get(wordsOf(cell)) : undefined;
}

const STATUSES = meanings<LineStatus>(
  [
    'paid',
    `paid, completed, complete, succeeded, success, successful, settled, cleared, posted, booked,
     processed, available, approved, captured, partially refunded, pago, concluido, concluida,
     efetivado, efetivada, aprovado, aprovada, liquidado, pagado, completado, completada, aprobado,
     acreditado, gebucht, umsatz gebucht, abgeschlossen, ausgefuhrt, paye, effectue, termine`,
  ],
  [
    'pending',
    `pending, processing, in process, in progress, in transit, queued, scheduled, authorized, held,
     on hold, unclaimed, pendente, agendado, em processamento, pendiente, en proceso, vorgemerkt,
     umsatz vorgemerkt, ausstehend, en attente, en cours`,
  ],
  [
    'failed',
    `failed, declined, denied, rejected, refused, cancelled, canceled, expired, voided, blocked,
     falhou, recusado, recusada, rejeitado, cancelado, cancelada, fallido, rechazado, rechazada,
     fehlgeschlagen, abgelehnt, echoue, refuse, annule`,
  ],
  [
    'returned',
    `returned, reversed, reverted, refunded, charged back, estornado, devolvido, reembolsado,
     devuelto, revertido, storniert, zuruckgezahlt, rembourse`,
  ],
);

export function statusOf(cell: string): LineStatus | undefined {
  return STATUSES.get(wordsOf(cell));
}

const RETURN =
  /\b(refund|revers|return|recall|chargeback|dispute|estorn|devol|reembols|contracargo|storn|ruck(buch|uberweis|zahl|last|erstatt)|rueck(buch|ueberweis|zahl|last|erstatt)|erstatt|retoure|rembours)/;
const FEE =
  /\b(fees?|commissions?|tarifas?|taxas?|iof|comissao|comision(es)?|frais)\b|gebuhr|gebuehr|entgelt/;

/** These three take the result of `wordsOf`. */
export const speaksOfReturn = (words: string): boolean => RETURN.test(words);
export const speaksOfFee = (words: string): boolean => FEE.test(words);
/** To M-Pesa and British banks a charge is a fee, but to Stripe it is the payment. */
export const speaksOfCharge = (words: string): boolean => /\bcharges?\b/.test(words);

const BALANCE =
  /^((opening|closing|starting|ending|previous|final|available) balance|balance( (brought|carried) forward| [bc] f)?|(brought|carried) forward|s ?a ?l ?d ?o( (anterior|inicial|final|atual|actual|do dia|total|disponivel))*|(anfangs|end|schluss)saldo|(alter |neuer )?kontostand|(ancien |nouveau )?solde( initial| final)?)( \d+)*$/;
const TOTAL =
  /^((sub|grand )?tota(l|ls|is|les)|sum|summe|soma|suma|gesamt\w*|saldo|kontostand|(\w+ )?balance)\b/;

/** A row with a date may be a payment to a firm called Total, so there only a whole phrase counts. */
export function namesBalance(words: string, hasDate: boolean): boolean {
  return BALANCE.test(words) || (!hasDate && TOTAL.test(words));
}
