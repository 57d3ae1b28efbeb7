// Reads Meta's echoes of what the business sends from the WhatsApp Business app.
import type { Json } from '../values/json.ts';
import {
  addressOf,
  at,
  GESTURES,
  listAt,
  LONGEST_ID,
  MALFORMED,
  textAt,
  timeOf,
  writingAt,
  type Item,
} from './fields.ts';
import type { Address, Update } from './inbound.ts';

function wordsOf(message: Item): string | null {
  const type = textAt(message, 'type') ?? '';
  return writingAt(message, 'text.body') ?? writingAt(message, `${type}.caption`);
}

/** `from` is the business. A contact counts only if the echo names nobody, and there is no other. */
function recipientOf(echo: Json, contacts: readonly Json[]): Address {
  const own = addressOf(textAt(echo, 'to'), textAt(echo, 'to_user_id'));
  const only = contacts.length === 1 ? contacts[0] : undefined;
  return (own.phone ?? own.user_id)
    ? own
    : addressOf(textAt(only, 'wa_id'), textAt(only, 'user_id'));
}

function readEcho(echo: Json, value: Item): Update {
  const [id, type] = [textAt(echo, 'id'), textAt(echo, 'type')];
  if (at(echo, 'group_id')) return { kind: 'ignored', why: 'group' };
  if (GESTURES.includes(type)) return { kind: 'ignored', why: 'other_field' };
  const recipient = recipientOf(echo, listAt(value, 'contacts'));
  if (!id || id.length > LONGEST_ID || !(recipient.phone ?? recipient.user_id)) return MALFORMED;
  const isChange = type === 'edit' || type === 'revoke';
  return {
    kind: 'echo',
    numberId: textAt(value, 'metadata.phone_number_id'),
    id,
    recipient,
    writtenAt: timeOf(echo),
    type: type && /^\w{1,32}$/.test(type) ? type : 'unreadable',
    text: wordsOf(type === 'edit' ? at(echo, 'edit.message') : echo),
    originalId: isChange ? textAt(echo, `${type}.original_message_id`) : null,
  };
}

export function readEchoes(value: Item): Update[] {
  return listAt(value, 'message_echoes').map((echo) => readEcho(echo, value));
}
