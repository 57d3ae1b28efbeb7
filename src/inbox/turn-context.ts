import type { Engine, Work } from '../engine/command/work.ts';
import type { Conversation } from '../protocol/chat/conversation.ts';
import type { HandlerGate } from '../scheduling/handler-concurrency.ts';
import type { Reply } from '../whatsapp/reply.ts';
import type { Typing } from './typing.ts';
import type { VoiceNotes } from './voice-notes.ts';

/** What a turn is given besides its message. */
export interface TurnContext {
  readonly engine: Engine;
  /** Set for one attempt at a turn. */
  readonly concurrency?: HandlerGate;
  readonly typing: Typing | undefined;
  readonly voiceNotes: VoiceNotes | undefined;
  readonly say: (
    work: Work,
    actorId: string,
    reply: Reply | undefined,
    commandId: string | null,
    /** When they wrote the message that it answers. */
    since?: Date,
  ) => void;
  readonly wake: (conversation: Conversation) => void;
}
