// Reads a webhook body. A missing or malformed field affects only its own item, not the batch.
import { extend } from '../values/extend.ts';
import type { Json } from '../values/json.ts';
import { readEchoes } from './echoes.ts';
import {
  addressOf,
  at,
  GESTURES,
  listAt,
  LONGEST_ID,
  MALFORMED,
  readError,
  shortTextAt,
  textAt,
  timeOf,
  writingAt,
  type Item,
} from './fields.ts';
import type { Address, Content, InboundStatus, Media, MediaContent, Update } from './inbound.ts';

type Contact = Address & { readonly name: string | null; readonly identityHash: string | null };

/** What the messages of one change share. */
interface Batch {
  readonly numberId: string | null;
  /** The first contact of each user id and of each phone. */
  readonly contacts: ReadonlyMap<string | null, Contact>;
  /** The one contact, if there is also just one message. */
  readonly only: Contact | undefined;
}

const MEDIA = ['image', 'video', 'document', 'sticker', 'location', 'contacts', 'order'];
const PLACEHOLDER_CODE = '131060';
const EVERYDAY_CODES: readonly (string | null)[] = ['131051', PLACEHOLDER_CODE];
const HARMS_A_TEMPLATE = [
  'REJECTED',
  'FLAGGED',
  'PAUSED',
  'DISABLED',
  'ARCHIVED',
  'PENDING_DELETION',
  'DELETED',
  'MARKETING',
];
const MOST_ERRORS = 10;
/** A cart may have any number of lines. One that is cut short has more than any list takes. */
const MOST_CART_LINES = 501;
const STATUSES = new Map<string | null, InboundStatus['status']>([
  ['sent', 'sent'],
  ['delivered', 'delivered'],
  ['read', 'read'],
  ['played', 'read'],
  ['failed', 'failed'],
]);

function contactOf(item: Json): Contact {
  return extend(addressOf(textAt(item, 'wa_id'), textAt(item, 'user_id')), {
    name: textAt(item, 'profile.name'),
    identityHash: shortTextAt(item, 'identity_key_hash'),
  });
}

function senderOf(message: Json, { contacts, only }: Batch): Contact {
  const own = addressOf(
    textAt(message, 'from'),
    textAt(message, 'system.previous_user_id') ?? textAt(message, 'from_user_id'),
  );
  // A batch holds several people, so a contact counts only if it is surely this message's.
  const atPhone = own.phone ? contacts.get(own.phone) : undefined;
  const contact = own.user_id
    ? (contacts.get(own.user_id) ?? (atPhone?.user_id ? undefined : atPhone))
    : (atPhone ?? (own.phone ? undefined : only));
  return {
    phone: own.phone ?? contact?.phone ?? null,
    user_id: own.user_id ?? contact?.user_id ?? null,
    name: contact?.name ?? null,
    identityHash: contact?.identityHash ?? null,
  };
}

/** Its `url` is left out: it may be dead by the message's turn, and the id leads to a new one. */
function mediaOf(item: Item): Media | undefined {
  const short = (name: string): string | null => shortTextAt(item, name);
  const id = short('id');
  return id ? { id, mime_type: short('mime_type'), sha256: short('sha256') } : undefined;
}

function attachmentOf(type: string, item: Item): MediaContent['attachment'] {
  const short = (of: Item, name: string): string | null => shortTextAt(of, name);
  if (type === 'image' || type === 'document') {
    const media = mediaOf(item);
    return media && { type: 'file', media, filename: short(item, 'filename') };
  }
  if (type === 'order') {
    const lines = listAt(item, 'product_items')
      .slice(0, MOST_CART_LINES)
      .map((line) => ({
        item: short(line, 'product_retailer_id'),
        quantity: short(line, 'quantity'),
        price: short(line, 'item_price'),
        currency: short(line, 'currency'),
      }));
    return { type: 'cart', lines };
  }
  const degrees = (name: string): number => Number(textAt(item, name) ?? NaN);
  const [latitude, longitude] = [degrees('latitude'), degrees('longitude')];
  if (type !== 'location' || !Number.isFinite(latitude + longitude)) return undefined;
  return { type, latitude, longitude, name: short(item, 'name'), address: short(item, 'address') };
}

function mediaContent(type: string, item: Item): Content {
  const attachment = attachmentOf(type, item);
  const text = writingAt(item, type === 'order' ? 'text' : 'caption');
  return { kind: 'media', ...(attachment && { attachment, ...(text && { text }) }) };
}

/** Most edits come this way, with no id. So do deletions, for which Meta has no `unsupported.type`. */
function unsupportedContent(type: string | null, code: string | null): Content {
  if (GESTURES.includes(type)) return { kind: 'silent' };
  if (type === 'edit') return { kind: 'edit', original_id: '' };
  const mayBeDeletion = code !== PLACEHOLDER_CODE && [null, 'unknown', 'revoke'].includes(type);
  return mayBeDeletion ? { kind: 'revoke', original_id: '' } : { kind: 'unreadable' };
}

function contentOf(message: Json): Content {
  const type = textAt(message, 'type') ?? '';
  const read = (path: string): string | null => textAt(message, path);
  switch (type) {
    case 'text': {
      const text = writingAt(message, 'text.body');
      return text ? { kind: 'text', text } : { kind: 'unreadable' };
    }
    case 'interactive': {
      if (read('interactive.type') === 'call_permission_reply') return { kind: 'silent' };
      const id = read('interactive.button_reply.id') ?? read('interactive.list_reply.id');
      return id ? { kind: 'choice', id } : { kind: 'unreadable' };
    }
    case 'button': {
      const label = read('button.text');
      const id = read('button.payload') ?? label;
      return id
        ? { kind: 'choice', id, ...(label && label !== id && { label }) }
        : { kind: 'unreadable' };
    }
    case 'edit':
    case 'revoke':
      return { kind: type, original_id: read(`${type}.original_message_id`) ?? '' };
    case 'unsupported':
    case 'unknown':
      return unsupportedContent(read('unsupported.type'), read('errors.0.code'));
    case 'system': {
      const address = addressOf(read('system.wa_id'), read('system.user_id'));
      return address.phone || address.user_id
        ? { kind: 'new_address', address }
        : { kind: 'silent' };
    }
    case 'audio':
      return { kind: 'voice', media: mediaOf(at(message, 'audio')) };
    default:
      if (GESTURES.includes(type)) return { kind: 'silent' };
      return MEDIA.includes(type) ? mediaContent(type, at(message, type)) : { kind: 'unreadable' };
  }
}

/** A change of number belongs to the actor of the old one, even when it comes under the new user id. */
function beforeChange(sender: Address, next: Address): Address {
  return sender.phone && sender.user_id === next.user_id ? { ...sender, user_id: null } : sender;
}

function readMessage(message: Json, batch: Batch): Update {
  if (at(message, 'group_id')) return { kind: 'ignored', why: 'group' };
  const id = textAt(message, 'id');
  const { name, identityHash, ...sender } = senderOf(message, batch);
  if (!id || id.length > LONGEST_ID || !(sender.phone ?? sender.user_id)) return MALFORMED;

  const forwarded = Boolean(
    at(message, 'context.forwarded') || at(message, 'context.frequently_forwarded'),
  );
  const quotes = shortTextAt(message, 'context.id');
  const content = contentOf(message);
  const isPlaceholder =
    content.kind === 'unreadable' && textAt(message, 'errors.0.code') === PLACEHOLDER_CODE;
  return {
    kind: 'message',
    numberId: batch.numberId,
    // The real message may follow its placeholder under the same id, and is no redelivery.
    id: isPlaceholder ? `${id} placeholder` : id,
    writtenAt: timeOf(message),
    message: {
      sender: content.kind === 'new_address' ? beforeChange(sender, content.address) : sender,
      name,
      content,
      forwarded,
      ...(quotes && { quotes }),
      ...(identityHash && { identity_hash: identityHash }),
      ...(isPlaceholder && { stands_for: id }),
    },
  };
}

function readStatus(item: Json, numberId: string | null): Update {
  if (textAt(item, 'recipient_type') === 'group') return { kind: 'ignored', why: 'group' };
  const messageId = textAt(item, 'id');
  const status = STATUSES.get(textAt(item, 'status'));
  if (!messageId || !status) return MALFORMED;
  const error = readError(at(item, 'errors.0'));
  const callbackData = textAt(item, 'biz_opaque_callback_data');
  return { kind: 'status', numberId, messageId, callbackData, status, error };
}

function readPreferences(value: Item): Update[] {
  const numberId = textAt(value, 'metadata.phone_number_id');
  return listAt(value, 'user_preferences').map((item): Update => {
    if (textAt(item, 'category') !== 'marketing_messages')
      return { kind: 'ignored', why: 'other_field' };
    const address = addressOf(textAt(item, 'wa_id'), textAt(item, 'user_id'));
    const wish = textAt(item, 'value');
    if (!(address.phone ?? address.user_id) || !['stop', 'resume', 'signup'].includes(wish ?? ''))
      return MALFORMED;
    return { kind: 'preference', numberId, address, stopped: wish === 'stop', at: timeOf(item) };
  });
}

function readTemplateChange(value: Item, accountId: string | null): Update {
  const read = (path: string): string | null => shortTextAt(value, path);
  const [name, language] = [read('message_template_name'), read('message_template_language')];
  // In a warning, `new_category` is the one that it still has.
  const event = read('event') ?? read('correct_category') ?? read('new_category');
  if (!name || !event) return MALFORMED;
  const isHarmful = HARMS_A_TEMPLATE.includes(event.toUpperCase());
  return {
    kind: 'template',
    numberId: null,
    accountId,
    name,
    language,
    event,
    reason: read('reason'),
    isHarmful,
  };
}

function readChange(change: Json, accountId: string | null): Update[] {
  const field = textAt(change, 'field');
  if (field === 'user_preferences') return orMalformed(readPreferences(at(change, 'value')));
  if (field === 'message_template_status_update' || field === 'template_category_update')
    return [readTemplateChange(at(change, 'value'), accountId)];
  if (field === 'smb_message_echoes') return orMalformed(readEchoes(at(change, 'value')));
  // `history` carries `messages` too: months of old chat, which must never run.
  if (field !== 'messages') return [field ? { kind: 'ignored', why: 'other_field' } : MALFORMED];
  const value = at(change, 'value');
  const numberId = textAt(value, 'metadata.phone_number_id');
  const messages = listAt(value, 'messages');
  const all = listAt(value, 'contacts').map(contactOf);
  const contacts = new Map<string | null, Contact>();
  for (const each of all.toReversed()) contacts.set(each.phone, each).set(each.user_id, each);
  const only = all.length === 1 && messages.length === 1 ? all[0] : undefined;
  const batch = { numberId, contacts, only };
  return orMalformed([
    ...messages.map((message) => readMessage(message, batch)),
    ...listAt(value, 'statuses').map((status) => readStatus(status, numberId)),
    ...errorsOf(value, messages, numberId),
  ]);
}

/** Less those of messages that Meta does not pass on, which are everyday. */
function errorsOf(value: Item, messages: readonly Json[], numberId: string | null): Update[] {
  const ofMessages = messages
    .flatMap((message) => listAt(message, 'errors'))
    .filter((error) => !EVERYDAY_CODES.includes(textAt(error, 'code')));
  return [...listAt(value, 'errors'), ...ofMessages]
    .slice(0, MOST_ERRORS)
    .map(readError)
    .flatMap((error) => (error.code === null ? [] : { kind: 'error', numberId, error }));
}

function orMalformed(updates: Update[]): Update[] {
  return updates.length > 0 ? updates : [MALFORMED];
}

/**
 * Every update of a batch, in order. Anything not understood is returned as `ignored`, with the
 * reason.
 */
export function readWebhook(body: Json): Update[] {
  const readEntry = (entry: Json): Update[] =>
    orMalformed(
      listAt(entry, 'changes').flatMap((change) => readChange(change, textAt(entry, 'id'))),
    );
  return orMalformed(listAt(body, 'entry').flatMap(readEntry));
}
