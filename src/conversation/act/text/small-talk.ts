// Messages that are only a greeting or thanks.
import { readArg } from '../../../registry/args/read.ts';
import { takesAnyWord } from '../../../registry/matching/alignment.ts';
import { courtesyAround } from '../../../registry/wording/courtesy.ts';
import { said, type Chat, type Result } from '../../chat.ts';
import { askedFor, openDraft } from '../../draft.ts';
import { menu } from '../../say/help.ts';
import { movesMoney } from '../../understand/courteous-match.ts';
import { writerOf, type Typed } from '../../understand/read-text.ts';

/** A tenant's phrase wins, and so does a value for the open question. But thanks are no payee. */
export function answerSmallTalk(chat: Chat, message: Typed): Result | undefined {
  const { text, match } = message;
  if (match.kind === 'matched' || message.bare !== '') return undefined;
  if ('command' in match && !match.command.builtIn) return undefined;
  const kinds = courtesyAround(text, chat.reader.vocabulary?.courtesy).leading.map(
    ({ kind }) => kind,
  );
  if (kinds.includes('greeting')) return menu(chat, 0);
  const draft = openDraft(chat);
  const arg = draft && askedFor(chat, draft);
  const command = draft && chat.work.registry.commands.get(draft.command);
  const isPayee = arg && command && takesAnyWord(arg) && movesMoney(command);
  const isValue =
    arg && !isPayee && 'value' in readArg(arg, text, writerOf(chat, chat.reader.language));
  if (!kinds.includes('thanks') || (isValue && /\p{L}/u.test(text))) return undefined;
  return said(chat.reader.words.chat.welcome, chat.memory.draft);
}
