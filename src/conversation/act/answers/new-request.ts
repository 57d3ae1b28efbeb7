// Whether a message asks for a change. A bare answer that follows one may be meant for it.
import { looksLikeToken } from '../../../access/tokens.ts';
import type { Command } from '../../../registry/command.ts';
import type { Content } from '../../../whatsapp/inbound.ts';
import type { Chat } from '../../chat.ts';
import { openDraft } from '../../draft.ts';
import { readChoice } from '../../say/choices.ts';
import type { Guess } from '../../understand/free/guess.ts';
import type { Match } from '../../understand/match.ts';
import { readText } from '../../understand/read-text.ts';
import { guessAt } from '../text/free-wording.ts';

const RECOVERY_WORDS = ['onceward.again', 'onceward.retry', 'onceward.undo'];

function commandsIn(match: Match<Command>): readonly Command[] {
  if (match.kind === 'unknown') return match.near;
  return match.kind === 'ambiguous'
    ? match.readings.map(({ command }) => command)
    : [match.command];
}

function guessedIn(guess: Guess): readonly Command[] {
  if (guess.kind === 'unsure') return guess.offers;
  return [guess.kind === 'sure' ? guess.proposal.command : guess.command];
}

function isChange(command: Command): boolean {
  return command.class !== 'I0' || RECOVERY_WORDS.includes(command.id);
}

function tapAsksForChange({ work }: Chat, id: string): boolean {
  const chosen = readChoice(id);
  if (chosen?.kind === 'command') return work.registry.commands.get(chosen.command)?.class !== 'I0';
  // What is neither a choice nor a token is another system's button, which may say anything.
  return chosen ? chosen.kind === 'retry' || chosen.kind === 'step' : !looksLikeToken(id);
}

/** It goes by the words alone, so it holds for a message that was skipped or withdrawn too. */
export function asksForChange(chat: Chat, content: Content): boolean {
  if (content.kind === 'choice') return tapAsksForChange(chat, content.id);
  if (content.kind === 'media' && content.attachment?.type === 'cart') return true;
  const words = 'text' in content ? content.text : undefined;
  if (chat.origin.caller.stranger) return false;
  // Where voice notes are taken, one that was not heard may have asked for anything. But the
  // answer to a question for an argument may still be typed.
  if (words === undefined)
    return content.kind === 'voice' && chat.listen !== undefined && !openDraft(chat);
  const message = readText(chat, words);
  if (commandsIn(message.match).some(isChange)) return true;
  // A code or a number is an answer, whether or not there is a classifier yet.
  if (!/\p{L}/u.test(message.bare)) return false;
  const guess = guessAt(chat, message);
  // With no classifier yet, the words may mean anything.
  return guess?.kind === 'needs_fetch' || (guess !== undefined && guessedIn(guess).some(isChange));
}
