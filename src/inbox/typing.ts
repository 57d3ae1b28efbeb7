// Shows "typing…" to someone whose reply takes over a second.
import type { Engine } from '../engine/command/work.ts';
import type { PhoneNumbers } from '../outbox/phone-numbers.ts';
import { nameOf, type Conversation } from '../protocol/chat/conversation.ts';
import { MINUTE, SECOND } from '../values/time.ts';
import type { Content } from '../whatsapp/inbound.ts';

const SHOWN_AFTER = SECOND;
const IDS_KEPT_FOR = MINUTE;
/** When every reply is late because of load, more requests would only make them later. */
const MOST_AT_ONCE = 4;
const UNANSWERED: readonly Content['kind'][] = ['silent', 'new_address', 'edit', 'revoke'];

/**
 * Meta wants the id of a message, which has its sender's number in it. So that id is never stored: it
 * stays for a minute in the memory of the replica that took the webhook, and no other can show typing.
 */
export class Typing {
  readonly #engine: Engine;
  readonly #numbers: PhoneNumbers;
  /** Each conversation's latest message, oldest first. */
  readonly #latest = new Map<string, { readonly id: string; readonly at: Date }>();
  readonly #timers = new Map<string, NodeJS.Timeout>();
  #requests = 0;

  constructor(engine: Engine, numbers: PhoneNumbers) {
    this.#engine = engine;
    this.#numbers = numbers;
  }

  heard(conversation: Conversation, id: string, { kind }: Content, at: Date): void {
    if (UNANSWERED.includes(kind)) return;
    const name = nameOf(conversation);
    this.#latest.delete(name);
    this.#latest.set(name, { id, at });
  }

  /** Work has begun that ends in a reply. A turn that is taken again keeps its first second. */
  expect(conversation: Conversation, { kind }: Content, since: Date): void {
    const name = nameOf(conversation);
    if (UNANSWERED.includes(kind) || this.#timers.has(name) || !this.#latest.has(name)) return;
    const { tenant_id, actor_id } = conversation;
    const show = (): void => void this.#show({ tenant_id, actor_id }, since);
    this.#timers.set(name, setTimeout(show, SHOWN_AFTER).unref());
  }

  /** The reply is written, or there will be none. */
  end(conversation: Conversation): void {
    const name = nameOf(conversation);
    clearTimeout(this.#timers.get(name));
    this.#timers.delete(name);
  }

  forgetOld(): void {
    const oldest = this.#engine.clock.now().getTime() - IDS_KEPT_FOR;
    for (const [name, { at }] of this.#latest) {
      if (at.getTime() > oldest) return;
      this.#latest.delete(name);
    }
  }

  stop(): void {
    for (const timer of this.#timers.values()) clearTimeout(timer);
    this.#timers.clear();
    this.#latest.clear();
  }

  async #show(conversation: Conversation, since: Date): Promise<void> {
    const { tenant_id, actor_id } = conversation;
    const name = nameOf(conversation);
    const latest = this.#latest.get(name);
    this.#latest.delete(name);
    if (!latest || this.#requests >= MOST_AT_ONCE) {
      this.#timers.delete(name);
      return;
    }
    this.#requests++;
    try {
      // Another replica may have called the provider, and told the outcome.
      const replies = await this.#engine.db.spare.query(
        'SELECT FROM onceward.outbox WHERE tenant_id = $1 AND actor_id = $2 AND created_at > $3 LIMIT 1',
        [tenant_id, actor_id, since],
      );
      const number = await this.#numbers.ofTenant(tenant_id);
      const isAwaited = this.#timers.delete(name) && replies.length === 0;
      if (isAwaited) await number?.api.showTyping(latest.id);
    } catch {
      this.#timers.delete(name);
      // Without the error, whose text may quote the id.
      this.#engine.log.debug({ actor_id }, 'The typing indicator was not shown');
    } finally {
      this.#requests--;
    }
  }
}
