import { createServer } from 'node:http';
import { listenOnLoopback } from './listen.ts';

export interface Button {
  readonly id: string;
  readonly title: string;
}

/** A message as a person sees it. */
export interface Reply {
  readonly text: string;
  readonly buttons: readonly Button[];
}

/** How long each takes to answer. */
export interface Delays {
  readonly metaMs: number;
  readonly bankMs: number;
}

export interface InstantStandIn {
  readonly url: string;
  /** How many payouts it has been asked for. */
  readonly payments: number;
  paymentsTo(payee: string): number;
  setDelays(delays: Delays): void;
  /** Gives the listener each message sent to these digits. It replaces their previous listener. */
  onMessageTo(digits: string, listener: (reply: Reply) => void): void;
  close(): void;
}

interface Posted {
  /** A typing indicator has none. */
  to?: string;
  text?: { body: string };
  interactive?: { body: { text: string }; action: { buttons?: { reply: Button }[] } };
}

export const NO_DELAYS: Delays = { metaMs: 0, bankMs: 0 };

const replyOf = ({ text, interactive }: Posted): Reply => ({
  text: text?.body ?? interactive?.body.text ?? '',
  buttons: interactive?.action.buttons?.map(({ reply }) => reply) ?? [],
});

function after(milliseconds: number, act: () => void): void {
  if (milliseconds > 0) setTimeout(act, milliseconds);
  else act();
}

/**
 * Stands in for both Meta and the bank in benchmarks. It checks nothing, because it shares the
 * processor with what is measured, and it answers at once unless it is given delays. Its bank ignores
 * idempotency keys, so that a second call counts as a second payment.
 */
export async function startInstantStandIn(): Promise<InstantStandIn> {
  const listeners = new Map<string, (reply: Reply) => void>();
  const paid = new Map<string, number>();
  const paymentsTo = (payee: string): number => paid.get(payee) ?? 0;
  let [requests, payments, delays] = [0, 0, NO_DELAYS];

  const server = createServer((request, response) => {
    const answer = (): void =>
      void response
        .setHeader('content-type', 'application/json')
        .end(`{"messages":[{"id":"wamid.out${requests++}"}]}`);
    let body = '';
    request.on('data', (chunk: Buffer) => (body += chunk.toString()));
    request.on('end', () => {
      const posted = JSON.parse(body) as Posted;
      const { to = '' } = posted;
      if (request.url === '/payouts') {
        payments++;
        paid.set(to, paymentsTo(to) + 1);
        after(delays.bankMs, answer);
        return;
      }
      after(delays.metaMs, () => {
        answer();
        listeners.get(to.replace('+', ''))?.(replyOf(posted));
      });
    });
  });
  server.keepAliveTimeout = 0;
  return {
    url: `http://127.0.0.1:${await listenOnLoopback(server, 4096)}`,
    get payments() {
      return payments;
    },
    paymentsTo,
    setDelays: (next) => void (delays = next),
    onMessageTo: (digits, listener) => void listeners.set(digits, listener),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
