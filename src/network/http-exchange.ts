// One HTTP request, never retried or redirected, that knows whether it left.
import { Agent, type Dispatcher } from 'undici';

/** Keeps connections open, and sets no time limit: each request brings its own. */
export const KEPT_CONNECTIONS: Dispatcher = new Agent({ headersTimeout: 0, bodyTimeout: 0 });

export interface HttpOutgoing {
  readonly url: URL;
  readonly method: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | Buffer | undefined;
}

export type Headers = Readonly<Record<string, string | string[] | undefined>>;

export type HttpExchange =
  | {
      readonly kind: 'answered';
      readonly status: number;
      readonly headers: Headers;
      readonly body: string;
    }
  /** Not one byte of the request was written. */
  | { readonly kind: 'unsent'; readonly reason: 'unreachable' | 'deadline_passed' }
  | {
      readonly kind: 'unknown';
      readonly reason: 'timeout' | 'connection_lost' | 'answer_too_large';
    };

const LARGEST_ANSWER = 1024 * 1024;

/** `onError` hears what broke the connection, for a log. */
export function exchangeOn(
  dispatcher: Dispatcher,
  { url, method, headers: sent, body }: HttpOutgoing,
  timeLeft: () => number,
  onError?: (error: Error) => void,
): Promise<HttpExchange> {
  return new Promise((resolve) => {
    let sending: { abort(reason: Error): void } | undefined;
    let over = false;
    let status = 0;
    let headers: Headers = {};
    let size = 0;
    const chunks: Buffer[] = [];

    function end(outcome: HttpExchange): void {
      if (over) return;
      over = true;
      clearTimeout(timer);
      resolve(outcome);
      if (outcome.kind === 'unknown') sending?.abort(new Error(outcome.reason));
    }
    const fail = (reason: 'timeout' | 'connection_lost'): void =>
      end(sending ? { kind: 'unknown', reason } : { kind: 'unsent', reason: 'unreachable' });
    // A process that was frozen runs its timers first, so let it read an answer that is waiting.
    const timer = setTimeout(() => setImmediate(fail, 'timeout'), timeLeft());

    dispatcher.dispatch(
      {
        origin: url.origin,
        path: url.pathname + url.search,
        method,
        headers: sent,
        body,
        idempotent: false,
      },
      {
        // Called once connected, just before the first byte: the last moment to hold back.
        onRequestStart(controller) {
          if (timeLeft() <= 0) end({ kind: 'unsent', reason: 'deadline_passed' });
          if (over) controller.abort(new Error('The deadline has passed'));
          else sending = controller;
        },
        onResponseStart(_, answerStatus, answerHeaders) {
          [status, headers] = [answerStatus, answerHeaders];
        },
        onResponseData(_, chunk) {
          chunks.push(chunk);
          size += chunk.length;
          if (size > LARGEST_ANSWER) end({ kind: 'unknown', reason: 'answer_too_large' });
        },
        onResponseEnd: () =>
          end({ kind: 'answered', status, headers, body: Buffer.concat(chunks).toString() }),
        onResponseError(_, error) {
          if (!over) onError?.(error);
          fail('connection_lost');
        },
      },
    );
  });
}
