import { expect } from '@jest/globals';
import type { Meta, Person as Identity, Sent } from '../../src/simulator/meta.ts';
import { until } from './until.ts';

export type Reply = Sent & { commandId: string };
type Content = Parameters<ReturnType<Meta['phone']>['compose']>[0];
type Extra = Record<string, unknown>;

const withId = (sent: Sent): Reply => ({
  ...sent,
  commandId: /C-[0-9A-Z]{12}/.exec(sent.text)?.[0] ?? '',
});

/**
 * Someone with a phone. `say`, `tap` and `confirm` wait until all work is done and return the last
 * reply. While a test holds a provider's call, use `send` or `deliver`, and then `next`.
 */
export function personOf(meta: Meta, identity: Identity, settle: () => Promise<void>) {
  const phone = meta.phone(identity);
  let read = phone.received().length;

  /** The replies that have come since the last look. */
  function unread() {
    const fresh = phone.received().slice(read);
    read += fresh.length;
    return fresh.map(withId);
  }

  async function deliver(body: object, url?: string) {
    expect(await phone.deliver(body, url && `${url}/webhooks/whatsapp`)).toBe(200);
  }

  /** Delivers a webhook, and returns every reply up to when all work is done. */
  async function exchange(body: object) {
    await deliver(body);
    await settle();
    return unread();
  }

  async function lastReplyTo(body: object) {
    const reply = (await exchange(body)).at(-1);
    if (!reply) throw new Error('There was no reply');
    return reply;
  }

  const say = (content: Content, extra?: Extra) => lastReplyTo(phone.compose(content, extra));
  const tap = (button: Sent['buttons'][number]) => lastReplyTo(phone.composeTap(button));
  const confirm = (prompt: Reply) => {
    if (prompt.buttons.length !== 2) throw new Error(`This is no prompt: ${prompt.text}`);
    return tap(prompt.buttons[0]);
  };

  return {
    ...phone,
    number: identity.phone!,
    deliver,
    exchange,
    unread,
    say,
    tap,
    confirm,
    pick: (row: Sent['rows'][number]) => lastReplyTo(phone.composePick(row)),
    sayAndConfirm: async (text: string) => confirm(await say(text)),
    send: (content: Content, extra?: Extra) => deliver(phone.compose(content, extra)),
    /** Waits for the next reply that fits. Those before it count as read. */
    next: (pattern = /./) =>
      until(`a reply like ${pattern}`, () => {
        const index = phone
          .received()
          .findIndex(({ text }, at) => at >= read && pattern.test(text));
        if (index >= 0) read = index + 1;
        return index >= 0 && withId(phone.received()[index]);
      }) as Promise<Reply>,
  };
}

export type Person = ReturnType<typeof personOf>;
