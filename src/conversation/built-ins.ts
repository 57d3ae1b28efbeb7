// What each built-in word does, where it is no mutation of its own.
import { updateActor } from '../access/actors.ts';
import { answerWithCode, answerWithWord, decideById, discardById } from '../engine/confirm.ts';
import { statusFor } from '../engine/inspect.ts';
import { objection } from '../engine/outcome.ts';
import { recover } from '../engine/recover.ts';
import { LANGUAGES } from '../protocol/language.ts';
import { statusOf } from '../protocol/lifecycle.ts';
import { plainText } from '../protocol/template.ts';
import { said, type Answer, type Args, type Chat } from './chat.ts';
import { explain, menu } from './help.ts';
import { openDraft } from './question.ts';
import { paragraphs, Reader } from './reader.ts';
import { history, pending, records, stillWaiting, unresolved, why } from './reports.ts';

type Word = (chat: Chat, args: Args, note: string | null) => Answer | Promise<Answer>;

/** The command that was named, or else the one last shown. */
function about(act: (chat: Chat, id: string, note: string | null) => Promise<Answer>): Word {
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
  return async (chat, args, note) => {
    const { noteIgnored, notAnAnswer } = chat.reader.words.chat;
    if (chat.origin.forwarded) return objection('answer_forwarded');
    if (note !== null) return said(noteIgnored);
    const answer = await word(chat, args, note);
    // An approval or a step-up may be open all the same, and takes another kind of answer.
    const foundNothing = answer.kind === 'objection' && answer.objection === 'nothing_open';
    const waiting = foundNothing && (await stillWaiting(chat));
    return waiting ? said(paragraphs(notAnAnswer, waiting)) : answer;
  };
}

const no: Word = async (chat, { id }) => {
  const { work, origin, memory, reader } = chat;
  if (id) return discardById(work, origin.caller, plainText(id));
  if (openDraft(chat))
    return said(paragraphs(reader.words.chat.draftDropped, await stillWaiting(chat)));
  return answerWithWord(work, origin.caller, 'discard', memory.promptedAt);
};

const yes: Word = (chat) => {
  const { work, origin, memory } = chat;
  // With a question open as well, it may be meant for that.
  if (openDraft(chat))
    return { ...said(chat.reader.words.chat.answerQuestion), draft: memory.draft };
  return answerWithWord(work, origin.caller, 'confirm', memory.promptedAt);
};

const language: Word = async ({ work, actor }, { name }) => {
  const chosen = LANGUAGES.find((each) => each === name) ?? work.registry.language;
  const changed = await updateActor(work.tx, work.tenant.id, actor, {
    language: chosen,
    language_chosen: true,
  });
  return said(Reader.of(work, changed).words.chat.languageSet);
};

const recovering = (word: 'again' | 'retry' | 'undo'): Word =>
  about(({ work, origin }, id, note) => recover(work, origin, word, id, note));

const deciding = (answer: 'approve' | 'deny'): Word =>
  answering(({ work, origin }, { id }) => decideById(work, origin.caller, plainText(id), answer));

/** By the action in the built-in command's id. */
export const BUILT_IN_WORDS: ReadonlyMap<string, Word> = new Map(
  Object.entries<Word>({
    help: (chat, { topic }) => (topic ? explain(chat, plainText(topic)) : menu(chat, 0)),
    confirm: answering(({ work, origin }, { code }) =>
      answerWithCode(work, origin.caller, plainText(code)),
    ),
    yes: answering(yes),
    no: answering(no),
    approve: deciding('approve'),
    deny: deciding('deny'),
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
