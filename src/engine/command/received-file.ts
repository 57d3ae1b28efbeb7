// What the engine is given to fetch a file with.
import type { Conversation } from '../../protocol/chat/conversation.ts';
import type { FileSpec } from '../../registry/args/spec.ts';
import type { AttachedFile } from '../../whatsapp/inbound.ts';

export type FileInfo = {
  readonly sha256: string;
  /** By its bytes. */
  readonly mime_type: string;
  readonly size: number;
  /** As its sender gave it. A photo has none. */
  readonly filename: string | null;
};

export type FileRefusal = 'too_large' | 'wrong_kind' | 'too_many' | 'unavailable';

/** A file that is stored by now, or why it is not. */
export type Received = FileInfo | { readonly refusal: FileRefusal };

/** Call it with no transaction open. */
export type ReceiveFile = (
  from: Conversation,
  file: AttachedFile,
  spec: FileSpec,
) => Promise<Received>;
