import { looksLikeToken } from '../access/tokens.ts';
import type { Person as Identity, Meta, Phone, Sent } from '../simulator/meta.ts';
import { newMessageId } from '../simulator/meta/webhook.ts';
import { voiceNoteOf } from '../simulator/transcriber.ts';
import type { Person, Reply } from './types.ts';

/** Meta's error code for a message that it does not pass on. */
const UNSUPPORTED_TYPE = 131051;

type ReceivedReply = Sent & Reply;

/**
 * A `Person` with extra methods, for tests that build their own webhooks or cannot wait for all
 * work to end.
 */
export interface SimulatedPerson extends Person, Omit<Phone, 'deliver'> {
  say(...message: Parameters<Phone['compose']>): Promise<ReceivedReply>;
  /** Posts a webhook to the replica at `url`, and does not wait for its turn. */
  deliver(body: object, url?: string): Promise<void>;
  /** Delivers a webhook, and resolves to every reply up to when all work is done. */
  exchange(body: object): Promise<ReceivedReply[]>;
  /** The first unread reply that fits, if it has come. Those before it then count as read. */
  find(pattern: RegExp): ReceivedReply | undefined;
}

function toReply(sent: Sent): ReceivedReply {
  return { ...sent, commandId: /C-[0-9A-Z]{12}/.exec(sent.text)?.[0] ?? '' };
}

export function personOf(
  meta: Meta,
  identity: Identity,
  settle: () => Promise<void>,
): SimulatedPerson {
  const phone = meta.phone(identity);
  let read = phone.received().length;
  let last: object | undefined;

  function unread(): ReceivedReply[] {
    const fresh = phone.received().slice(read);
    read += fresh.length;
    return fresh.map(toReply);
  }

  function find(pattern: RegExp): ReceivedReply | undefined {
    const fresh = phone.received().slice(read);
    const found = fresh.find(({ text }) => pattern.test(text));
    if (found) read += fresh.indexOf(found) + 1;
    return found && toReply(found);
  }

  async function deliver(body: object, url?: string): Promise<void> {
    last = body;
    const status = await phone.deliver(body, url && `${url}/webhooks/whatsapp`);
    if (status !== 200) throw new Error(`The webhook answered ${status}`);
  }

  async function exchange(body: object): Promise<ReceivedReply[]> {
    await deliver(body);
    await settle();
    return unread();
  }

  async function lastReplyTo(body: object): Promise<ReceivedReply> {
    const reply = (await exchange(body)).at(-1);
    if (reply) return reply;
    throw new Error('There was no reply. If a provider is down or silent, it comes after pass(…)');
  }

  const idsByText = new Map<string, string>();
  const say: SimulatedPerson['say'] = (content, extra) => {
    const id = typeof extra?.id === 'string' ? extra.id : newMessageId();
    if (typeof content === 'string') idsByText.set(content, id);
    return lastReplyTo(phone.compose(content, { ...extra, id }));
  };
  const change =
    (type: 'edit' | 'revoke'): Person['edit'] =>
    async (text, { named = true } = {}) => {
      const id = idsByText.get(text);
      if (id === undefined) throw new Error(`They have not said: ${text}`);
      // Meta has no `unsupported.type` for a deletion.
      const unsupported = { type: type === 'edit' ? type : 'unknown' };
      const fields = named
        ? { type, [type]: { original_message_id: id } }
        : { type: 'unsupported', unsupported, errors: [{ code: UNSUPPORTED_TYPE }] };
      return exchange(phone.compose(fields));
    };
  const tap: Person['tap'] = (button) => lastReplyTo(phone.composeTap(button));
  const confirm: Person['confirm'] = ({ text, buttons: [first, ...others] }) =>
    first && others.length === 1 && looksLikeToken(first.id)
      ? tap(first)
      : Promise.reject(new Error(`This is no prompt: ${text}`));

  return {
    ...phone,
    number: identity.phone ?? '',
    unread,
    find,
    deliver,
    exchange,
    say,
    speak: (words) => lastReplyTo(phone.composeMedia('audio', voiceNoteOf(words))),
    write: (text) => exchange(phone.compose(text)),
    tap,
    confirm,
    sendFile: (bytes, options = {}) =>
      lastReplyTo(
        options.filename === undefined
          ? phone.composeMedia('image', { bytes, mimeType: 'image/jpeg', ...options })
          : phone.composeMedia('document', {
              bytes,
              mimeType: 'application/octet-stream',
              ...options,
            }),
      ),
    sendLocation: (place) => lastReplyTo(phone.composeLocation(place)),
    sendCart: (lines) => lastReplyTo(phone.composeCart(lines)),
    quote: ({ id }, text) => say(text, { context: { id } }),
    edit: change('edit'),
    delete: change('revoke'),
    pick: (row) => lastReplyTo(phone.composePick(row)),
    sayAndConfirm: async (text) => confirm(await say(text)),
    marketing: (value) => exchange(phone.switchMarketing(value)),
    redeliver: () =>
      last ? exchange(last) : Promise.reject(new Error('They have sent nothing yet')),
  };
}
