// The page behind a payment link. Its buttons play the payer, their bank and the clock.
import { z } from 'zod';
import type { Answer, ReceivedRequest } from '../faults.ts';
import type { Account, Checkout, PaymentIntent } from './account.ts';
import { closeDispute, openDispute } from './disputes.ts';
import { expire, finishPayment, intentOf, paySession } from './sessions.ts';

export const PAGES = '/pay/';

/** Where a payment stands, and the buttons that can take it further, by their labels. */
type Stage = { readonly says: string; readonly buttons?: Readonly<Record<string, () => void>> };
type View = Stage & { readonly title: string; readonly amount: string };

const WHOLE = 'bif clp djf gnf jpy kmf krw mga pyg rwf vnd vuv xaf xof xpf';
const THOUSANDTHS = 'bhd jod kwd omr tnd';
const Form = z.object({ button: z.string() });

const STYLE = `body{font:17px/1.5 system-ui,sans-serif;max-width:24rem;margin:3rem auto;padding:0 1rem;color:#1a1f36}
h1{font-size:1.2rem;margin:1.5rem 0 0;overflow-wrap:anywhere}b{font-size:2rem}small{color:#596171}
button{display:block;width:100%;margin:.5rem 0;padding:.7rem;font:inherit;cursor:pointer}`;

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function shown(amount: number, currency: string): string {
  const decimals = WHOLE.includes(currency) ? 0 : THOUSANDTHS.includes(currency) ? 3 : 2;
  return `${currency.toUpperCase()} ${(amount / 10 ** decimals).toFixed(decimals)}`;
}

function intentStage(account: Account, { id, status, latest_charge }: PaymentIntent): Stage {
  const finish = (succeeded: boolean) => (): void => finishPayment(account, id, succeeded);
  const charge = account.charges.get(latest_charge ?? '');
  if (status === 'requires_action')
    return {
      says: 'Your bank asks you to approve this payment.',
      buttons: { Approve: finish(true), Refuse: finish(false) },
    };
  if (status === 'processing')
    return {
      says: 'The debit is with your bank. Nothing has been paid yet.',
      buttons: { 'The bank pays it': finish(true), 'The bank returns it': finish(false) },
    };
  if (status !== 'succeeded' || !charge) return { says: 'This payment did not go through.' };
  if (charge.disputed) return { says: 'This payment was disputed.' };
  const chargeBack = (): void => closeDispute(account, openDispute(account, charge.id).id, 'lost');
  return {
    says: 'Paid. You can go back to the chat.',
    buttons: charge.refunded ? {} : { 'Dispute it, and get the money back': chargeBack },
  };
}

function sessionStage(account: Account, { session, methods }: Checkout): Stage {
  const intent = intentOf(account, session);
  if (session.status === 'expired') return { says: 'This link has expired.' };
  if (intent && session.status === 'complete') return intentStage(account, intent);
  const takesDebits = methods?.some((method) => /debit|bank/.test(method)) ?? true;
  const payBy = (method: string) => (): void => paySession(account, session.id, method);
  return {
    says: intent?.last_payment_error ? 'Your card was declined. Try again.' : 'Choose how to pay.',
    buttons: {
      'Pay by card': payBy('pm_card_visa'),
      'Pay by a card that is declined': payBy('pm_card_chargeDeclined'),
      ...(takesDebits && {
        'Pay by bank debit, which takes days': payBy('pm_usBankAccount_processing'),
      }),
      'Let the link expire': () => expire(account, session),
    },
  };
}

function viewOf(account: Account, id: string): View | undefined {
  const [checkout, intent] = [account.checkouts.get(id), account.intents.get(id)];
  if (checkout) {
    const amount = shown(checkout.session.amount_total, checkout.session.currency);
    return { title: checkout.items.join(', '), amount, ...sessionStage(account, checkout) };
  }
  if (!intent) return undefined;
  const amount = shown(intent.amount, intent.currency);
  return { title: intent.description ?? 'Payment', amount, ...intentStage(account, intent) };
}

function html({ title, amount, says, buttons = {} }: View): string {
  const controls = Object.keys(buttons)
    .map(escaped)
    .map((label) => `<button name="button" value="${label}">${label}</button>`);
  return `<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${escaped(title)}</title><style>${STYLE}</style>
<small>A stand-in for Stripe. No real money moves here.</small>
<h1>${escaped(title)}</h1><b>${escaped(amount)}</b>
<p>${escaped(says)}</p><form method="post">${controls.join('')}</form></html>`;
}

export function servePage(account: Account, { method, path, body }: ReceivedRequest): Answer {
  const view = viewOf(account, path.slice(PAGES.length));
  if (!view) return { status: 404, body: 'There is no such payment.' };
  if (method === 'POST') {
    // A button of a page that is out of date does nothing, so a second click cannot pay twice.
    const pressed = Form.safeParse(body).data?.button;
    Object.entries(view.buttons ?? {}).find(([label]) => label === pressed)?.[1]();
    return { status: 303, body: '', headers: { location: path } };
  }
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'",
    'cache-control': 'no-store',
  };
  return { status: 200, body: html(view), headers };
}
