import { z } from 'zod';
import { jsonOrText, type Clock } from '../server.ts';
import type { InboundMedia, MediaFile } from './media.ts';
import type { SendLimits } from './send-limits.ts';
import { digitsOf, type Button, type Row, type Sent } from './outgoing.ts';
import {
  BUSINESS_NUMBER,
  newMessageId,
  timestampOf,
  type Fields,
  type WebhookBody,
} from './webhook.ts';

/** Needs a phone in E.164, a business-scoped id, or both. */
export type Person = { readonly phone?: string; readonly userId?: string; readonly name?: string };

export type MediaType = 'image' | 'document' | 'audio' | 'video' | 'sticker';

/** Anything beside the bytes and their type goes into the webhook: `caption`, `filename`, `voice`. */
export type Attached = MediaFile & Fields;

export type Place = {
  readonly latitude: number;
  readonly longitude: number;
  readonly name?: string | undefined;
  readonly address?: string | undefined;
};

/** `price` is that of one unit, in major units. The currency is USD unless it is given. */
export type CartLine = {
  readonly item: string;
  readonly quantity: number;
  readonly price: number;
  readonly currency?: string | undefined;
};

/** One person's WhatsApp. `extra` overrides fields of the message, such as `timestamp`. */
export type Phone = {
  compose(content: string | Fields, extra?: Fields): WebhookBody;
  composeTap(button: Button, extra?: Fields): WebhookBody;
  composePick(row: Row, extra?: Fields): WebhookBody;
  /** Leaves the file with Meta, to be downloaded. */
  composeMedia(type: MediaType, file: Attached, extra?: Fields): WebhookBody;
  /** Meta's echo of what the business sent this person from the WhatsApp Business app. It opens no window. */
  composeEcho(content: string | Fields, extra?: Fields): WebhookBody;
  composeLocation(place: Place, extra?: Fields): WebhookBody;
  composeCart(lines: readonly CartLine[], extra?: Fields): WebhookBody;
  /** Posts the body, and opens this person's window as of the message's timestamp. */
  deliver(body: object | string, url?: string): Promise<number>;
  /** Switches marketing messages off or on in WhatsApp, and gives the webhook that tells of it. */
  switchMarketing(value: 'stop' | 'resume'): WebhookBody;
  received(): Sent[];
};

type MetaServer = {
  readonly sent: readonly Sent[];
  readonly media: InboundMedia;
  envelope(value: object, field?: string): WebhookBody;
  post(payload: object | string, url?: string): Promise<number>;
};

/** Keeps the valid items, so that a partly malformed webhook still opens the 24-hour window. */
const listOf = <T>(item: z.ZodType<T>) =>
  z
    .array(item.optional().catch(undefined))
    .catch([])
    .transform((items) => items.filter((each) => each !== undefined));

const Value = z.object({ messages: listOf(z.object({ timestamp: z.unknown() })) });
const Change = z.object({ field: z.string(), value: Value });
const Body = z.object({ entry: listOf(z.object({ changes: listOf(Change) })) });

export function phoneOf(person: Person, meta: MetaServer, limits: SendLimits, now: Clock): Phone {
  const { userId, name } = person;
  const digits = person.phone && digitsOf(person.phone);
  const address = digits ?? userId;
  if (!address) throw new Error('A simulated phone needs a phone number or a user id.');
  if (digits && userId) limits.link(userId, digits);

  function compose(content: string | Fields, extra?: Fields): WebhookBody {
    const contact = {
      ...(name && { profile: { name } }),
      ...(digits && { wa_id: digits }),
      ...(userId && { user_id: userId }),
    };
    const message = {
      ...(digits && { from: digits }),
      ...(userId && { from_user_id: userId }),
      id: newMessageId(),
      timestamp: timestampOf(now()),
      ...(typeof content === 'string' ? { type: 'text', text: { body: content } } : content),
      ...extra,
    };
    return meta.envelope({ contacts: [contact], messages: [message] });
  }

  function composeEcho(content: string | Fields, extra?: Fields): WebhookBody {
    const echo = {
      from: BUSINESS_NUMBER,
      ...(digits && { to: digits }),
      ...(userId && { to_user_id: userId }),
      id: newMessageId(),
      timestamp: timestampOf(now()),
      ...(typeof content === 'string' ? { type: 'text', text: { body: content } } : content),
      ...extra,
    };
    return meta.envelope({ message_echoes: [echo] }, 'smb_message_echoes');
  }

  const choose = (type: string, choice: Row, extra?: Fields) =>
    compose({ type: 'interactive', interactive: { type, [type]: choice } }, extra);

  return {
    compose,
    composeEcho,
    composeTap: (button, extra) => choose('button_reply', button, extra),
    composePick: (row, extra) => choose('list_reply', row, extra),
    composeMedia: (type, { bytes, mimeType, ...fields }, extra) =>
      compose({ type, [type]: { ...meta.media.keep({ bytes, mimeType }), ...fields } }, extra),
    composeLocation: (location, extra) => compose({ type: 'location', location }, extra),
    composeCart(lines, extra) {
      const product_items = lines.map(({ item, quantity, price, currency = 'USD' }) => ({
        product_retailer_id: item,
        quantity,
        item_price: price,
        currency,
      }));
      return compose(
        { type: 'order', order: { catalog_id: '2000', text: '', product_items } },
        extra,
      );
    },
    deliver(body, url) {
      // Before the post: the receiver may reply before it answers.
      for (const at of timesWritten(body)) limits.heardFrom(address, at);
      return meta.post(body, url);
    },
    switchMarketing(value) {
      limits.setMarketing(address, value === 'resume');
      const timestamp = Number(timestampOf(now()));
      const preference = {
        wa_id: digits,
        user_id: userId,
        category: 'marketing_messages',
        value,
        timestamp,
      };
      return meta.envelope({ user_preferences: [preference] }, 'user_preferences');
    },
    received: () => meta.sent.filter(({ to }) => to === digits || to === userId),
  };
}

function timesWritten(body: object | string): number[] {
  const { data } = Body.safeParse(typeof body === 'string' ? jsonOrText(body) : body);
  return (data?.entry ?? [])
    .flatMap(({ changes }) => changes)
    .flatMap(({ field, value }) => (field === 'messages' ? value.messages : []))
    .map(({ timestamp }) => Number(timestamp) * 1000)
    .filter(Number.isFinite);
}
