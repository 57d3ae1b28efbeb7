/** A request as the server read it. `body` is parsed, or else its text, or its bytes if it is multipart. */
export type ReceivedRequest = {
  readonly method: string;
  /** Without the query string. */
  readonly path: string;
  readonly query: string;
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly body: unknown;
};

/** A body of text or bytes is sent as it is; any other is sent as JSON. */
export type Answer = { status: number; body: unknown; headers?: Record<string, string> };

/** `act` does what the server would have done. `'cut'` destroys the connection unanswered. */
export type Fault = (act: () => Answer) => Answer | 'cut' | Promise<Answer | 'cut'>;

export const losesAnswer: Fault = (act) => (act(), 'cut');

type Rule = { when: (request: ReceivedRequest) => boolean; fault: Fault; once: boolean };

/** When several faults fit one request, the one set first applies. */
export class Faults {
  readonly #rules = new Set<Rule>();

  next(when: Rule['when'], fault: Fault): void {
    this.#rules.add({ when, fault, once: true });
  }

  /** Applies until the returned function is called. */
  always(when: Rule['when'], fault: Fault): () => void {
    const rule = { when, fault, once: false };
    this.#rules.add(rule);
    return () => void this.#rules.delete(rule);
  }

  async run(request: ReceivedRequest, act: () => Answer): Promise<Answer | 'cut'> {
    const rule = [...this.#rules].find(({ when }) => when(request));
    if (rule?.once) this.#rules.delete(rule);
    return rule ? rule.fault(act) : act();
  }
}
