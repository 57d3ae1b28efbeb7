// What is done with a message that no phrase matches.
import type { NeedsFetch } from '../../../engine/command/outcome.ts';
import { mayUse, type Chat, type Result } from '../../chat.ts';
import { askedFor, missingFrom } from '../../draft.ts';
import { wayOut } from '../../say/ask/argument.ts';
import { lines } from '../../say/text.ts';
import { isFreeWording, readFreely } from '../../understand/free/beyond-phrases.ts';
import { readyClassifier, trainedClassifier } from '../../understand/free/classifier/trained.ts';
import type { Guess, Proposal, Wording } from '../../understand/free/guess.ts';
import { writerOf, type Typed } from '../../understand/read-text.ts';
import { askFor, invoke } from '../invoke.ts';
import { modelProposal } from './ask-model.ts';

export function wordingOf(chat: Chat, { text, language }: Typed): Wording {
  return {
    registry: chat.work.registry,
    text,
    writer: writerOf(chat, language),
    usable: (command) => mayUse(chat, command),
  };
}

/**
 * `undefined` if what the phrases made of the message stands. While the classifier is being trained
 * the turn ends, as it does for a read that needs a provider, and is taken again afterwards.
 */
export function guessAt(chat: Chat, message: Typed): Guess | NeedsFetch | undefined {
  const wording = wordingOf(chat, message);
  if (!isFreeWording(message.match, wording)) return undefined;
  const proposal = modelProposal(chat, wording);
  if (proposal) return { kind: 'sure', proposal };
  const classifier = readyClassifier(chat.work);
  if (classifier) return readFreely(classifier, message.match, wording);
  return { kind: 'needs_fetch', fetch: () => trainedClassifier(chat.work).then(() => undefined) };
}

/** Whoever proposed it, a mutation is shown before it runs, and a question says what it is for. */
export async function startProposal(
  chat: Chat,
  { command: definition, args, doubts, by }: Proposal,
  note: string | null,
): Promise<Result> {
  const asked = { definition, args, note, proposedBy: by };
  // A default must not stand in for words that were meant for the argument.
  const open = new Set([...doubts.map(({ name }) => name), ...missingFrom(definition, args)]);
  if (open.size === 0) return invoke(chat, { ...asked, assembled: true });

  const question = await askFor(chat, asked, [...open], doubts[0]);
  if (question.kind !== 'said' || !question.reply) return question;
  const { reader } = chat;
  const heading = `*${reader.pick(definition.summary) ?? definition.id}*`;
  const text = lines(
    heading,
    question.reply.text,
    wayOut(reader, question.draft && askedFor(chat, question.draft)),
  );
  return { ...question, reply: { ...question.reply, text } };
}
