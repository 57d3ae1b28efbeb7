import type { MetaError } from './errors.ts';

/** How WhatsApp names a person. At least one of the two is there. */
export interface Address {
  /** `+` and the digits as received. */
  readonly phone: string | null;
  /** The business-scoped id, such as `US.1349…`. */
  readonly user_id: string | null;
}

/** A file that Meta holds for seven days. */
export interface Media {
  readonly id: string;
  /** Meta's word for it, which the bytes need not bear out. */
  readonly mime_type: string | null;
  /** In base64 or hex. */
  readonly sha256: string | null;
}

/** What was heard in a voice note, or why nothing was. Neither is there until its turn has come. */
export interface Heard {
  readonly text?: string;
  readonly unheard?: 'voiceFailed' | 'voiceTooLong' | 'voiceTooMany';
}

/** Earlier releases kept no `media`. */
export interface VoiceNote extends Heard {
  readonly kind: 'voice';
  readonly media?: Media | undefined;
}

/** A photo or a document. */
export interface AttachedFile {
  readonly type: 'file';
  readonly media: Media;
  readonly filename: string | null;
}

export interface Pin {
  readonly type: 'location';
  readonly latitude: number;
  readonly longitude: number;
  readonly name: string | null;
  readonly address: string | null;
}

/** From the business's catalog. Each part is as Meta gave it, or null. `price` is of one unit. */
export interface Cart {
  readonly type: 'cart';
  readonly lines: readonly Readonly<
    Record<'item' | 'quantity' | 'price' | 'currency', string | null>
  >[];
}

/**
 * A video, a sticker or a contact has no attachment, nor has what an earlier release stored. New data
 * goes into new fields of this kind, since an earlier release has no reply for a new kind.
 */
export interface MediaContent {
  readonly kind: 'media';
  readonly attachment?: AttachedFile | Pin | Cart | undefined;
  /** The caption. */
  readonly text?: string | undefined;
}

export type Content =
  | { readonly kind: 'text'; readonly text: string }
  /** A tapped button or list row. Only a template's quick reply has a `label`. */
  | { readonly kind: 'choice'; readonly id: string; readonly label?: string }
  | VoiceNote
  | MediaContent
  | { readonly kind: 'unreadable' }
  /** `original_id` is empty when WhatsApp does not say which message it was, as is usual. */
  | { readonly kind: 'edit' | 'revoke'; readonly original_id: string }
  | { readonly kind: 'new_address'; readonly address: Address }
  /** Needs no answer, such as a reaction. */
  | { readonly kind: 'silent' };

/** A message from a person, as the inbox keeps it. */
export interface Message {
  readonly sender: Address;
  readonly name: string | null;
  readonly content: Content;
  readonly forwarded: boolean;
  /** The id of the message that this one quotes, or whose button was tapped. */
  readonly quotes?: string;
  /** Changes when the account moves to another device or owner. Meta sends it only if asked to. */
  readonly identity_hash?: string;
  /** Set on a placeholder: the id under which the real message may come, before it or after. */
  readonly stands_for?: string;
}

export interface InboundMessage {
  readonly kind: 'message';
  readonly numberId: string | null;
  readonly id: string;
  /** Null when Meta gave no time that makes sense. */
  readonly writtenAt: Date | null;
  readonly message: Message;
}

/** What the business sent to a person from the WhatsApp Business app. */
export interface InboundEcho {
  readonly kind: 'echo';
  readonly numberId: string | null;
  readonly id: string;
  readonly recipient: Address;
  readonly writtenAt: Date | null;
  /** Meta's, such as `text`, `image`, `edit` or `revoke`. */
  readonly type: string;
  readonly text: string | null;
  /** The message that it edits or deletes. */
  readonly originalId: string | null;
}

/** What became of a reply that we sent. */
export interface InboundStatus {
  readonly kind: 'status';
  readonly numberId: string | null;
  readonly messageId: string;
  readonly callbackData: string | null;
  readonly status: 'sent' | 'delivered' | 'read' | 'failed';
  readonly error: MetaError;
}

/** An error that is about the number or a message to it, and not about anything that we sent. */
export interface InboundError {
  readonly kind: 'error';
  readonly numberId: string | null;
  readonly error: MetaError;
}

/** A person has switched marketing messages off or on in WhatsApp. */
export interface InboundPreference {
  readonly kind: 'preference';
  readonly numberId: string | null;
  readonly address: Address;
  readonly stopped: boolean;
  readonly at: Date | null;
}

/** Meta has changed the status or the category of a template, or is about to. */
export interface TemplateChange {
  readonly kind: 'template';
  readonly numberId: null;
  /** The WhatsApp Business Account's id. */
  readonly accountId: string | null;
  readonly name: string;
  readonly language: string | null;
  /** Its new status, or its new category. */
  readonly event: string;
  readonly reason: string | null;
  /** It stops the template from being sent, or makes it marketing. */
  readonly isHarmful: boolean;
}

/**
 * `malformed` is a shape that we do not know; the other reasons are valid updates that we do not
 * act on.
 */
export interface Ignored {
  readonly kind: 'ignored';
  readonly why:
    'other_field' | 'group' | 'unknown_number' | 'other_app' | 'other_status' | 'malformed';
}

export type Update =
  | InboundMessage
  | InboundEcho
  | InboundStatus
  | InboundError
  | InboundPreference
  | TemplateChange
  | Ignored;
