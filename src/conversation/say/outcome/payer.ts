// What the payer must do while a payment waits for them: open a link, or copy a code.
import type { View } from '../../../engine/command/outcome.ts';
import { AWAITING_PAYER } from '../../../protocol/reasons.ts';
import { lookUp, placeholdersIn, plainText } from '../../../values/template.ts';
import { plainValue } from '../../../whatsapp/plain-text.ts';
import type { Reply } from '../../../whatsapp/reply.ts';
import type { Reader } from '../../languages/reader.ts';
import { shownArgs, showText } from '../show.ts';
import { extrasOf } from './extras.ts';

/** Too long to retype, or holding a mark that WhatsApp would pair with one in the text around it. */
function isForCopying(value: string): boolean {
  return !/^https?:\/\//.test(value) && (value.length > 24 || /[*_~`]/.test(value));
}

/** The command's `pending_reply`, if it waits for the payer. */
export function payerText(
  reader: Reader,
  { record, definition }: View,
): Pick<Reply, 'text' | 'alone' | 'extras'> | undefined {
  const { pendingReply } = definition;
  if (!pendingReply || record.reason !== AWAITING_PAYER || record.erased_at) return undefined;
  const values = { ...shownArgs(record), result: record.result, command_id: record.id };
  const alone = placeholdersIn(reader.pick(pendingReply) ?? '')
    .filter((path) => path.startsWith('result.'))
    .map((path) => plainValue(plainText(lookUp(values, path))))
    .filter(isForCopying);
  const extras = extrasOf(reader, definition.pendingReplyWith, values);
  return { text: showText(reader, definition, pendingReply, values), alone, extras };
}
