import type { Actor } from '../access/actors.ts';
import type { CallAnswer } from '../effects/provider.ts';
import type { Found } from '../engine/choose/candidates.ts';
import type { NeedsFetch, Outcome } from '../engine/command/outcome.ts';
import type { Received } from '../engine/command/received-file.ts';
import type { Origin } from '../engine/command/request.ts';
import { denial, isPaused } from '../engine/command/rights/permissions.ts';
import type { Work } from '../engine/command/work.ts';
import type { KeptOffers, SentReply, WhichReply } from '../outbox/sent-replies.ts';
import type { Proposer } from '../protocol/chat/proposer.ts';
import { covers } from '../protocol/chat/takeover.ts';
import type { Label } from '../registry/args/labels.ts';
import type { Mention } from '../registry/args/mentions.ts';
import type { ArgValue, PartialTime } from '../registry/args/spec.ts';
import type { Command } from '../registry/command.ts';
import type { Registry } from '../registry/registry.ts';
import { fold } from '../registry/wording/words.ts';
import type { AttachedFile, Media, Pin } from '../whatsapp/inbound.ts';
import type { Reply } from '../whatsapp/reply.ts';
import type { Reader } from './languages/reader.ts';

export type Args = Readonly<Record<string, ArgValue | null>>;

/** The question which of a source's candidates a mention means. With none, it asks for other words. */
export interface Picking {
  /** Its place among the draft's mentions. */
  readonly at: number;
  /** What these were found for. */
  readonly words: string;
  readonly found: Found;
  /** How many of them the pages so far have shown. */
  readonly shown: number;
  /** Of the command's definition. After an edit, the ids may stand for other things. */
  readonly digest: string;
}

/** A command that is being put together, one question at a time. */
export interface Draft {
  /** In the ids of the question's buttons, so that those of an earlier question do nothing. */
  readonly id: string;
  readonly command: string;
  readonly args: Args;
  readonly note: string | null;
  /** What is still to be asked; the first is the open question. */
  readonly missing: readonly string[];
  readonly choices: readonly ArgValue[];
  /** How far its choices have got. Those that are not listed here are words, not yet searched for. */
  readonly mentions?: readonly Mention[] | undefined;
  readonly picking?: Picking;
  /** For the files and places among `args`, and the lines of a cart. */
  readonly labels?: readonly Label[] | undefined;
  /** What they have typed so far of the time that the open question asks for. */
  readonly partial?: PartialTime | undefined;
  /** The day of its first message, which is what a default of `today` means. */
  readonly begunOn?: string | undefined;
  /** The messages that went into it, by the inbox's ids: an edit of any of them takes it back. */
  readonly messages?: readonly string[];
  /** A phrase, if it is absent. */
  readonly proposedBy?: Proposer | undefined;
  /** When the message that led to it was written. */
  readonly asked_at: string;
  /** By our clock, so that the question to a message that came late can still be answered. */
  readonly expires_at: string;
}

/** Messages that were no whole command, and that the next may complete. */
export interface Pieces {
  /** By the inbox's ids, oldest first. */
  readonly messages: readonly string[];
  /** When the last was written. */
  readonly written_at: string;
}

/** A run of messages that led nowhere. */
export interface Streak {
  readonly count: number;
  /** Short hashes of the latest, by which a repeat is known. */
  readonly marks: readonly string[];
  readonly written_at: string;
}

/** A file or a pin, and the message that brought it. */
export interface Attached {
  /** By the inbox's id. */
  readonly message: string;
  readonly written_at: string;
  readonly attachment: AttachedFile | Pin;
  /** It is the last of several that came together, so nobody can tell which of them is meant. */
  readonly isOneOfMany?: boolean;
}

/** What is remembered of the messages since the last exact phrase or tap. */
export interface Recent {
  readonly pieces?: Pieces | undefined;
  readonly streak?: Streak | undefined;
  /** At most a file and a pin, which nothing had asked for. The next command may take them. */
  readonly held?: readonly Attached[] | undefined;
}

export interface RefusedMessage {
  readonly refusal: 'rate_limited' | 'parked';
  readonly text: string | null;
  readonly written_at: Date;
}

/** The message that is being answered. */
export interface Incoming {
  /** The inbox's id of it. */
  readonly id: string;
  readonly quotes: string | undefined;
  readonly receivedAt: Date;
  /** It is the text of a button that another system sent. */
  readonly isForeign: boolean;
  /** They have since edited or deleted some message, and WhatsApp did not say which. */
  readonly mayBeEdited: boolean;
  /** Its words were heard in a voice note. */
  readonly isSpoken?: boolean;
}

/** What is remembered of one person's chat. */
export interface Memory {
  readonly draft: Draft | null;
  /** When they last asked for a change and got no question in reply. */
  readonly movedOnAt: Date | null;
  readonly recent: Recent | null;
  /** Those of their messages with these ids that still have their text, oldest first. */
  readonly texts: (ids: readonly string[]) => Promise<{ id: string; text: string }[]>;
  readonly lastShown: () => Promise<string | null>;
  /** The replies that asked something, newest first: the latest few, or those about one command. */
  readonly asked: (commandId?: string) => Promise<SentReply[]>;
  /** When a notification last went to them, of those that were queued before this message came. */
  readonly notifiedAt: () => Promise<Date | null>;
  /** Our reply with this WhatsApp id, if it asked something or told of a command. */
  readonly reply: (messageId: string) => Promise<SentReply | undefined>;
  /** What the next steps and the More of one of our replies stand for. */
  readonly offers: (which: WhichReply) => Promise<KeptOffers | undefined>;
  /** Their own message with this WhatsApp id, and the command that it made or answered. */
  readonly message: (
    messageId: string,
  ) => Promise<{ id: string; commandId: string | null } | undefined>;
  readonly refused: (limit: number) => Promise<RefusedMessage[]>;
}

/** One message of one person, being answered. */
export interface Chat {
  readonly work: Work;
  readonly actor: Actor;
  readonly origin: Origin;
  readonly incoming: Incoming;
  readonly reader: Reader;
  readonly memory: Memory;
  /** What an earlier try of this turn fetched. */
  readonly fetched: CallAnswer | undefined;
  /** What the language model wrote about the message, once it was asked. Empty if it failed. */
  readonly modelAnswer?: string | undefined;
  /** Transcribes the message, if an endpoint is set. It must be called outside the turn. */
  readonly listen?: ((media: Media) => Promise<void>) | undefined;
  /** What a command that this message starts may take: its own file or pin, and those that are held. */
  readonly atHand?: readonly Attached[] | undefined;
  /** What became of that file, once it was fetched. */
  readonly file?: Received | undefined;
}

/** Words of the conversation's own. `draft` is the question that stays open after them. */
export interface Said {
  readonly kind: 'said';
  readonly reply: Reply | undefined;
  readonly draft?: Draft | null;
  /** The command that the reply shows. */
  readonly about?: string;
  /** The message started no command, so admins see it among those that were not understood. */
  readonly isNotUnderstood?: boolean;
}

/** How far a person has been shown a list. */
export type Bookmark = {
  /** The list's placeholder, such as `result.orders`. */
  readonly path: string;
  readonly shown: number;
  /** A digest of those items, by which a change is noticed. */
  readonly digest: string;
};

/** What comes of a message. */
export type Result =
  | (Outcome & { readonly assembledFrom?: Draft['messages']; readonly bookmark?: Bookmark })
  | Said
  | NeedsFetch;

export interface Answered {
  readonly result: Result;
  readonly reader: Reader;
  readonly recent: Recent | null;
}

/** Whether the message was written while staff had the conversation, and so may be meant for them. */
export function isWithStaff({ actor, work, incoming }: Chat): boolean {
  return covers(actor.takeover, work.writtenAt, incoming.receivedAt);
}

export function said(reply: string | Reply, draft?: Draft | null): Said {
  return { kind: 'said', reply: typeof reply === 'string' ? { text: reply } : reply, draft };
}

export function asNotUnderstood(told: Said): Said {
  return { ...told, isNotUnderstood: true };
}

/** Says nothing, and leaves an open question open. */
export function silence({ memory }: Chat): Said {
  return { kind: 'said', reply: undefined, draft: memory.draft };
}

export function hasPhrases({ phrases }: Command): boolean {
  return Object.values(phrases).flat().length > 0;
}

export function mayUse({ work, origin }: Chat, command: Command): boolean {
  return !denial(origin.caller, command) && !isPaused(work, command) && hasPhrases(command);
}

/** A button stays in the chat for good, so one for a bare yes or no would answer later prompts. */
export function mayOffer(command: Command): boolean {
  return hasPhrases(command) && !(command.builtIn && ['yes', 'no'].includes(command.action));
}

export function opensWith({ phrases }: Command, words: string): boolean {
  return Object.values(phrases)
    .flat()
    .some(({ source }) => `${fold(source)} `.startsWith(`${words} `));
}

/** The commands that `help <topic>` is about. */
export function commandsAbout({ commands }: Registry, topic: string): Command[] {
  const wanted = fold(topic);
  return [...commands.values()].filter(
    (command) => command.id === wanted || opensWith(command, wanted),
  );
}
