// What a next step or More does. The id of such a button only points into one of this person's own
// replies, where the command and its arguments are kept, so there is nothing in it to forge.
import type { KeptOffers } from '../../../outbox/sent-replies.ts';
import { mentionsIn } from '../../../registry/args/mentions.ts';
import { checkArg } from '../../../registry/args/read.ts';
import type { Command } from '../../../registry/command.ts';
import { fold } from '../../../registry/wording/words.ts';
import { statusFor } from '../../../reports/commands.ts';
import { after, DAY } from '../../../values/time.ts';
import { hasPhrases, said, type Args, type Chat, type Result, type Said } from '../../chat.ts';
import { standingCommand, type Start } from '../../say/outcome/next-steps.ts';
import { tellStanding } from '../../say/outcome/standing.ts';
import type { Offers } from '../../say/reply.ts';
import { usageOf } from '../../say/show.ts';
import { say } from '../../say/text.ts';
import type { Typed } from '../../understand/read-text.ts';
import { invoke } from '../invoke.ts';
import { carriedOver } from './carried-over.ts';

/** From when the reply was sent. A step rests on a result, which grows stale. */
const OFFERED_FOR = DAY;
/** Folded, so `más` too. */
const MORE = ['more', 'mais', 'mas'];

/** It leaves an open question open. */
function decline({ reader, memory }: Chat, why: 'invalid' | 'outdated' | 'listEnded'): Said {
  return said(reader.words.offer[why], memory.draft);
}

function sayIfTooOld(chat: Chat, { sentAt }: KeptOffers, { command }: Start): Said | undefined {
  const { work, reader, memory } = chat;
  if (work.now < after(sentAt, OFFERED_FOR)) return undefined;
  const definition = work.registry.commands.get(command);
  if (!definition) return decline(chat, 'outdated');
  return said(say(reader.words.offer.tooOld, { usage: usageOf(reader, definition) }), memory.draft);
}

/** The command as it is defined today, if that still takes every argument that was kept for it. */
function definitionFor({ work }: Chat, { command, args }: Start): Command | undefined {
  const definition = work.registry.commands.get(command);
  const fits = Object.entries(args).every(([name, value]) => {
    const arg = definition?.args[name];
    return value === null || (arg !== undefined && 'value' in checkArg(arg, value));
  });
  return definition && hasPhrases(definition) && fits ? definition : undefined;
}

async function start(
  chat: Chat,
  definition: Command,
  kept: Start,
  under: string | null = null,
): Promise<Result> {
  const { args, labels } = await carriedOver(chat.work, definition, kept.args, under);
  const asked = { definition, args: args as Args, labels, note: null, assembled: true };
  // Its choices are ids already, which their source must still know.
  const mentions = mentionsIn(definition, args, () => 'id');
  return invoke(chat, { ...asked, mentions, proposedBy: 'button' });
}

/** The reply to a tap under a command that has since been undone or cancelled, or is no longer theirs to see. */
async function sayIfFallen(chat: Chat, id: string): Promise<Result | undefined> {
  const { work, origin, reader } = chat;
  const status = await statusFor(work, origin.caller, id);
  if (status.kind !== 'status') return status;
  if (standingCommand(origin.caller, status)?.record.id === id) return undefined;
  return { ...said(tellStanding(reader, status, reader.words.offer.noLongerStands)), about: id };
}

export async function startNextStep(chat: Chat, reply: string, index: number): Promise<Result> {
  const kept = await chat.memory.offers({ id: reply });
  const step = kept && (kept.offers as Offers).steps[index];
  if (!step) return decline(chat, 'invalid');
  const refusal =
    (step.under === null ? undefined : await sayIfFallen(chat, step.under)) ??
    sayIfTooOld(chat, kept, step);
  if (refusal) return refusal;
  const definition = definitionFor(chat, step);
  return definition ? start(chat, definition, step, step.under) : decline(chat, 'outdated');
}

/** Either way, the person's rights are checked as they were for the first page. */
async function turnPage(chat: Chat, kept: KeptOffers): Promise<Result> {
  const { source, bookmark } = kept.offers as Offers;
  if (!bookmark) return decline(chat, 'listEnded');
  let result: Result;
  if (source.id === null) {
    const definition = definitionFor(chat, source);
    // It may have been made a mutation since, which More must never start.
    if (definition?.class !== 'I0') return decline(chat, 'outdated');
    result = await start(chat, definition, source);
  } else {
    result = await statusFor(chat.work, chat.origin.caller, source.id);
  }
  return result.kind === 'answer' || result.kind === 'status' ? { ...result, bookmark } : result;
}

export async function answerMoreButton(chat: Chat, reply: string): Promise<Result> {
  const kept = await chat.memory.offers({ id: reply });
  return kept ? turnPage(chat, kept) : decline(chat, 'invalid');
}

/** A tenant's own phrase wins. */
export function asksForMore({ incoming, reader }: Chat, { bare, match }: Typed): boolean {
  if (match.kind === 'matched' || ('command' in match && !match.command.builtIn)) return false;
  return (
    !incoming.isForeign && (MORE.includes(fold(bare)) || !!reader.vocabulary?.has('more', bare))
  );
}

/** `undefined` unless the quoted reply, or else the last that asked anything, is a page. */
export async function answerMoreWord(chat: Chat): Promise<Result | undefined> {
  const kept = await chat.memory.offers({ messageId: chat.incoming.quotes });
  return kept && (kept.offers as Offers).bookmark !== undefined ? turnPage(chat, kept) : undefined;
}
