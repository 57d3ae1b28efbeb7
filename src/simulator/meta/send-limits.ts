import { DAY_MS } from '../server.ts';

const NUMBER_PER_SECOND = 80;
const PAIR_INTERVAL_MS = 6000;
const PAIR_BURST = 45;

/** Meta's 24-hour service window and its rate limits. Times are Unix milliseconds. */
export class SendLimits {
  /** The simulator shortens it, so that a template can be seen without waiting a day. */
  windowMs: number = DAY_MS;
  readonly #rates: boolean;
  readonly #phoneOf = new Map<string, string>();
  readonly #lastWrote = new Map<string, number>();
  /** When each person's burst allowance will be whole again. */
  readonly #restoredAt = new Map<string, number>();
  readonly #withoutMarketing = new Set<string>();
  #lastSecond: number[] = [];

  constructor(rates: boolean) {
    this.#rates = rates;
  }

  /** A person's phone and user id share one service window and one rate limit. */
  link(userId: string, phone: string): void {
    this.#phoneOf.set(userId, phone);
    this.heardFrom(phone, this.#lastWrote.get(userId) ?? -Infinity);
  }

  heardFrom(address: string, at: number): void {
    const person = this.#person(address);
    this.#lastWrote.set(person, Math.max(at, this.#lastWrote.get(person) ?? at));
  }

  setMarketing(address: string, isWanted: boolean): void {
    this.#withoutMarketing[isWanted ? 'delete' : 'add'](this.#person(address));
  }

  wantsMarketing(address: string): boolean {
    return !this.#withoutMarketing.has(this.#person(address));
  }

  /** Meta's error code, or `undefined` when the message passes and counts against the rates. */
  admit(address: string, isTemplate: boolean, at: number): number | undefined {
    const person = this.#person(address);
    const isOpen = at - (this.#lastWrote.get(person) ?? -Infinity) < this.windowMs;
    if (!isOpen && !isTemplate) return 131047;
    if (!this.#rates) return undefined;

    this.#lastSecond = this.#lastSecond.filter((earlier) => at - earlier < 1000);
    if (this.#lastSecond.length >= NUMBER_PER_SECOND) return 130429;
    const restoredAt = Math.max(at, this.#restoredAt.get(person) ?? at) + PAIR_INTERVAL_MS;
    if (restoredAt - at > PAIR_BURST * PAIR_INTERVAL_MS) return 131056;

    this.#lastSecond.push(at);
    this.#restoredAt.set(person, restoredAt);
    return undefined;
  }

  #person(address: string): string {
    return this.#phoneOf.get(address) ?? address;
  }
}
