import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

/** Twice the delay before a try is added, so that slow replicas are not buried in retries. */
const ANSWER_TIMEOUT_MS = 3000;

export interface Post {
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
}

/** Posts to the replicas as a load balancer's clients do. It avoids `fetch`, which costs far more CPU. */
export class Poster {
  /** How many posts were made, every try included. */
  tries = 0;
  /** How many have no answer yet. */
  pending = 0;
  readonly #agent = new Agent({ keepAlive: true });
  readonly #replicas: readonly { readonly url: string }[];
  readonly #signal: AbortSignal;

  constructor(replicas: readonly { readonly url: string }[], signal: AbortSignal) {
    this.#replicas = replicas;
    this.#signal = signal;
  }

  /**
   * Tries one replica after another, with a growing delay, until `isFinal` accepts a status.
   * Resolves to that status, or to 0 if the run was given up.
   */
  async post(
    post: Post,
    { delayMs, replica }: { delayMs: number; replica: number },
    isFinal: (status: number) => boolean,
  ): Promise<number> {
    this.pending++;
    try {
      for (; !this.#signal.aborted; delayMs = Math.min(2 * delayMs + 300, 10_000)) {
        await sleep(delayMs);
        const status = await this.#try(post, replica++, ANSWER_TIMEOUT_MS + 2 * delayMs);
        if (isFinal(status)) return status;
      }
      return 0;
    } finally {
      this.pending--;
    }
  }

  #try({ path, headers, body }: Post, index: number, timeout: number): Promise<number> {
    const replica = this.#replicas[index % this.#replicas.length];
    if (!replica) throw new Error('There is no replica');
    this.tries++;
    return new Promise((resolve) => {
      const options = { method: 'POST', headers, agent: this.#agent, timeout };
      const call = request(replica.url + path, options, (response) => {
        resolve(response.resume().statusCode ?? 0);
      });
      call
        .on('timeout', () => call.destroy())
        .on('error', () => resolve(0))
        .end(body);
    });
  }
}
