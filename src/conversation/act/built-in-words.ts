// What each built-in word does, where it is no mutation of its own.
import { updateActor } from '../../access/actors.ts';
import { objection } from '../../engine/command/outcome.ts';
import type { Recovery } from '../../engine/recover/recover.ts';
import { recover } from '../../engine/stages.ts';
import { statusOf } from '../../protocol/lifecycle.ts';
import { statusFor } from '../../reports/commands.ts';
import { plainText } from '../../values/template.ts';
import { said, type Args, type Chat, type Result } from '../chat.ts';
import { Reader } from '../languages/reader.ts';
import { explain, menu } from '../say/help.ts';
import { history, pending, records, unresolved, why } from '../say/lists.ts';
import { answerById, answerWithCode, sayUnbound } from './answers/command-answers.ts';
import { refuseSpoken } from './media/voice.ts';

type Word = (chat: Chat, args: Args, note: string | null) => Result | Promise<Result>;

/** The command that was named or quoted, or else the one last shown. */
function about(act: (chat: Chat, id: string, note: string | null) => Promise<Result>): Word {
  return async (chat, args, note) => {
    const id = plainText(args.id) || (await chat.memory.lastShown());
    return id ? act(chat, id, note) : objection('nothing_shown');
  };
}

/** A payment that needs no prompt is not shown until it ends, but it is what "status" asks about. */
const status: Word = async (chat, args, note) => {
  const [newest] = args.id ? [] : await chat.work.commands.latest(chat.origin.caller.ids, 1);
  const id = newest && statusOf(newest.state) === 'in_progress' ? newest.id : (args.id ?? null);
  return about(({ work, origin }, meant) => statusFor(work, origin.caller, meant))(
    chat,
    { id },
    note,
  );
};

/** Only the person's own words answer a question, and a note on them would be silently lost. */
function answering(word: Word): Word {
  return (chat, args, note) => {
    if (chat.origin.forwarded) return objection('answer_forwarded');
    if (chat.incoming.isSpoken) return refuseSpoken(chat);
    if (chat.incoming.isForeign) return sayUnbound(chat, { kind: 'none' });
    return note === null ? word(chat, args, note) : said(chat.reader.words.chat.noteIgnored);
  };
}

const language: Word = async ({ work, actor }, { name }) => {
  const chosen = work.registry.languages.find((each) => each === name) ?? work.registry.language;
  const changed = await updateActor(work.tx, work.tenant.id, actor, {
    language: chosen,
    language_chosen: true,
  });
  return said(Reader.of(work, changed).words.chat.languageSet);
};

const recovering = (word: Recovery['word']): Word =>
  about(({ work, origin }, id, note) => recover(work, origin, { word, id, note }));

const byId = (verb: 'discard' | 'approve' | 'deny'): Word =>
  answering((chat, { id }) => answerById(chat, plainText(id), verb));

/** By the action in the built-in command's id. */
export const BUILT_IN_WORDS: ReadonlyMap<string, Word> = new Map(
  Object.entries<Word>({
    help: (chat, { topic }) => (topic ? explain(chat, plainText(topic)) : menu(chat, 0)),
    confirm: answering((chat, { code }) => answerWithCode(chat, plainText(code))),
    // With no id, `no` is a bare answer, like `yes`, and does not come here.
    no: byId('discard'),
    approve: byId('approve'),
    deny: byId('deny'),
    again: recovering('again'),
    retry: recovering('retry'),
    undo: recovering('undo'),
    status,
    why: about(why),
    pending,
    history,
    language,
    evidence: (chat, { id }) => records(chat, 'command_id', plainText(id)),
    trace: (chat, { correlation }) => records(chat, 'correlation_id', plainText(correlation)),
    unresolved,
  }),
);
