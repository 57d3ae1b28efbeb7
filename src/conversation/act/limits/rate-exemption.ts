import { looksLikeToken } from '../../../access/tokens.ts';
import { takesYes } from '../../../engine/command/history/standing.ts';
import { mayApprove } from '../../../engine/command/rights/permissions.ts';
import { lockView } from '../../../engine/command/work.ts';
import { namedByCode, namedByToken } from '../../../engine/confirm/tokens-and-codes.ts';
import { plainText } from '../../../values/template.ts';
import type { Content } from '../../../whatsapp/inbound.ts';
import type { Chat } from '../../chat.ts';
import { readText } from '../../understand/read-text.ts';
import { formOf } from '../answers/bare-answers.ts';
import { isOpenFor } from '../answers/command-answers.ts';
import { bindUnnamed } from '../answers/find-question.ts';

/** Whether a message is a good answer to a command that waits, which no rate limit may refuse. */
export async function isConfirmation(chat: Chat, content: Content): Promise<boolean> {
  const { work, origin } = chat;
  const { caller } = origin;
  if (content.kind === 'choice')
    return looksLikeToken(content.id) && isOpenFor(await namedByToken(work, caller, content.id));
  if (content.kind !== 'text' || origin.forwarded) return false;
  const message = readText(chat, content.text);
  const { note, match } = message;
  if (note !== null) return false;

  const form = formOf(chat, message);
  if (form) {
    const { kind, question } = await bindUnnamed(chat, form);
    const isOfCommand = kind === 'bound' && question.kind !== 'choice' && question.commandId;
    const view = isOfCommand ? await lockView(work, isOfCommand) : undefined;
    return (
      view !== undefined && (form !== 'yes' || question?.kind === 'approval' || takesYes(view))
    );
  }
  if (match.kind !== 'matched' || !match.command.builtIn) return false;
  const { action } = match.command;
  if (action === 'confirm')
    return isOpenFor(await namedByCode(work, caller, plainText(match.args.code)));
  const view =
    (action === 'approve' || action === 'deny') && (await lockView(work, plainText(match.args.id)));
  return view ? view.record.state === 'awaiting_approval' && mayApprove(caller, view) : false;
}
