// A payment from before records had a `payment_digest`. Its records still hold digests of its
// arguments, its facts and its request, so its row proves its amount by showing those.
import { amountsIn, payeeArgOf } from '../../../engine/command/payment-terms.ts';
import { keyOf, type Meaning } from '../../../protocol/key.ts';
import { digest } from '../../../values/digest.ts';
import { isObject, isTooDeep, parseJson } from '../../../values/json.ts';
import type { Money } from '../../../values/money.ts';
import { plainText } from '../../../values/template.ts';
import type { Payment } from '../payment.ts';
import type { PaymentRow } from '../rows.ts';
import type { Sealed } from './sealed.ts';

const LONGEST_CELL = 32_767;

/** JSON in plain ASCII and with no space, which every spreadsheet leaves as it is. */
export function openingOf(row: PaymentRow, source: Payment['source']): string | null {
  const { effective_actor_id: actor, intent, args } = row.envelope;
  const text = JSON.stringify({
    actor,
    intent,
    args,
    ...(source === 'request' && { request: row.request }),
    ...(source === 'facts' && { shown: { id: row.challenge?.id, facts: row.challenge?.facts } }),
  }).replace(/[^!-~]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return text.length > LONGEST_CELL ? null : text;
}

export interface Opened {
  readonly amounts: readonly Money[];
  /** Empty if it has none. */
  readonly payee: string;
}

/** What a `proof` shows, or `undefined` unless it is what the records have digests of. */
export function open(proof: string, sealed: Sealed): Opened | undefined {
  const opening = parseJson(proof);
  if (!isObject(opening) || !isObject(opening.args) || isTooDeep(opening, 64)) return undefined;
  const { actor: effective_actor_id, intent, args, request, shown } = opening;
  const meaning = {
    tenant_id: sealed.tenant,
    effective_actor_id,
    intent,
    args,
    command_kind: 'I3',
  };
  const fits =
    keyOf(meaning as unknown as Meaning) === sealed.key &&
    (request === undefined || digest(request) === sealed.recorded.request_digest) &&
    (shown === undefined || digest(shown) === sealed.factsDigest);
  if (!fits) return undefined;
  const payee = plainText(args[payeeArgOf(args) ?? '']);
  return { amounts: amountsIn(request ?? shown ?? args), payee };
}
