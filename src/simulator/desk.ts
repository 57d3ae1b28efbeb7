// Lets a chat in another process use the simulated phones and look at the simulated providers.
import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Bank } from './bank.ts';
import type { Answer, Seen } from './faults.ts';
import type { Meta, Sent, WebhookBody } from './meta.ts';
import { serve, type Server } from './server.ts';
import type { Stripe } from './stripe.ts';

export type Desk = Server & { readonly token: string };

const PHONE = z.string().regex(/^\+\d{5,15}$/);
const CHOICE = z.object({ id: z.string(), title: z.string() });

const ORDER = z.discriminatedUnion('do', [
  z.object({ do: z.literal('say'), phone: PHONE, text: z.string() }),
  z.object({ do: z.enum(['tap', 'pick']), phone: PHONE, choice: CHOICE }),
  z.object({ do: z.enum(['redeliver', 'lose_answer']) }),
  z.object({ do: z.literal('look'), from: z.int().min(0) }),
]);

export type Order = z.infer<typeof ORDER>;

export type Sight = {
  /** What has arrived on any phone, from the asked position on. */
  readonly messages: readonly Sent[];
  readonly payments: Bank['payments'];
  readonly charges: number;
  readonly refunds: number;
};

export async function startDesk(meta: Meta, bank: Bank, stripe: Stripe): Promise<Desk> {
  const token = randomBytes(24).toString('hex');
  let last: WebhookBody | undefined;

  async function carryOut(order: Order): Promise<Sight | { status: number | null }> {
    switch (order.do) {
      case 'look': {
        const messages = meta.sent.slice(order.from);
        return {
          messages,
          payments: bank.payments,
          charges: stripe.charges.length,
          refunds: stripe.refunds.length,
        };
      }
      case 'redeliver':
        return { status: last ? await meta.post(last) : null };
      case 'lose_answer':
        bank.faults.next(
          ({ method }) => method === 'POST',
          (act) => (act(), 'cut'),
        );
        return { status: null };
      default: {
        const phone = meta.phone({ phone: order.phone });
        if (order.do === 'say') last = phone.compose(order.text);
        else
          last =
            order.do === 'tap' ? phone.composeTap(order.choice) : phone.composePick(order.choice);
        return { status: await phone.deliver(last) };
      }
    }
  }

  async function respond({ headers, body }: Seen): Promise<Answer> {
    if (headers.authorization !== `Bearer ${token}`)
      return { status: 401, body: 'Send the token of this desk.' };
    const { data, error } = ORDER.safeParse(body);
    return data
      ? { status: 200, body: await carryOut(data) }
      : { status: 400, body: z.prettifyError(error) };
  }

  return { ...(await serve(respond)), token };
}
