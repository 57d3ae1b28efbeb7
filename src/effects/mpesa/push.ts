import { valueAt } from '../../values/json.ts';
import type { Money } from '../../values/money.ts';
import type { Attempt, CallAnswer, Finding, Inquiry, OperationWithLookup } from '../provider.ts';
import { readPush, readQuery } from './answers.ts';
import { askDaraja, businessOf } from './client.ts';

export type MpesaPush = {
  /** Whole Kenyan shillings, from 1 to 250,000. */
  readonly amount: Money;
  /** The Kenyan mobile number that is asked to pay: `+254712345678`, `254712345678` or `0712345678`. */
  readonly phone: string;
  /** Shown in the prompt and on the business's statement. At most 12 characters. */
  readonly account: string;
  /** At most 13 characters. By default the same as `account`. */
  readonly description?: string;
};

const MOST_SHILLINGS = 250_000;
const KENYAN_MOBILE = /^(?:\+?254|0)([17]\d{8})$/;

function shillingsOf({ currency, minor }: Money): number | undefined {
  const whole = minor / 100;
  return currency === 'KES' && Number.isInteger(whole) && whole >= 1 && whole <= MOST_SHILLINGS
    ? whole
    : undefined;
}

function badArgument(param: keyof MpesaPush): CallAnswer {
  return { kind: 'refused', reason: 'bad_argument', result: { param } };
}

async function call(attempt: Attempt<MpesaPush>): Promise<CallAnswer> {
  // Under the shield S1 a push in doubt would be sent again, and could charge twice.
  if (attempt.keyed) return { kind: 'refused', reason: 'mpesa_takes_no_key' };
  const { request } = attempt;
  const { account, description = account } = request;
  const amount = shillingsOf(request.amount);
  const subscriber = KENYAN_MOBILE.exec(request.phone)?.[1];
  if (amount === undefined) return { kind: 'refused', reason: 'amount_not_supported' };
  if (!subscriber) return badArgument('phone');
  if (!account || account.length > 12) return badArgument('account');
  if (!description || description.length > 13) return badArgument('description');
  const business = businessOf(attempt);
  if (!business) return { kind: 'unsent', reason: 'not_configured' };

  return readPush(
    await askDaraja(attempt, business, '/mpesa/stkpush/v1/processrequest', {
      TransactionType: business.till ? 'CustomerBuyGoodsOnline' : 'CustomerPayBillOnline',
      Amount: amount,
      PartyA: `254${subscriber}`,
      PartyB: business.till ?? business.shortcode,
      PhoneNumber: `254${subscriber}`,
      CallBackURL: business.callback_url,
      AccountReference: account,
      TransactionDesc: description,
    }),
  );
}

async function lookup(inquiry: Inquiry<MpesaPush>): Promise<Finding> {
  const id = valueAt(inquiry.result, ['id']);
  // Daraja finds a push only by the id in its first answer. Without that, nothing can be known.
  if (typeof id !== 'string') return { kind: 'unknown' };
  const business = businessOf(inquiry);
  if (!business) return { kind: 'unknown', reason: 'not_configured' };
  const answer = await askDaraja(inquiry, business, '/mpesa/stkpushquery/v1/query', {
    CheckoutRequestID: id,
  });
  const finding = readQuery(answer, id);
  // A prompt lasts about a minute. Once `settle` has passed, it is M-Pesa that owes an answer.
  return finding.kind === 'pending' && inquiry.final
    ? { ...finding, waitsFor: 'provider' }
    : finding;
}

/** Asks a phone to pay by M-Pesa (an STK push), and waits for its owner to enter their PIN. */
export const mpesaPush: OperationWithLookup<MpesaPush> = {
  direction: 'in',
  findsWithoutMemo: false,
  call,
  lookup,
};
