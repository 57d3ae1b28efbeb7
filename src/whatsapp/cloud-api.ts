import { GraphApiError, WhatsAppClient } from '@kapso/whatsapp-cloud-api';
import { valueAt, type Json } from '../values/json.ts';
import type { MetaError } from './errors.ts';
import { readError } from './fields.ts';
import type { Address, Media } from './inbound.ts';
import { leanFetch } from './lean-fetch.ts';
import { downloadMedia, uploadMedia, type Download, type DownloadLimits } from './media.ts';
import type { Extras, Reply } from './reply.ts';
import type { CloudApiSettings } from './settings.ts';
import { templateContent, type Template } from './template.ts';

export type Sending =
  | { readonly kind: 'accepted'; readonly messageId: string }
  | { readonly kind: 'refused'; readonly error: MetaError }
  /** The message may or may not be on its way. */
  | { readonly kind: 'no_answer'; readonly error: unknown };

function contentOf(message: Reply | Template): object {
  if ('template' in message) return templateContent(message);
  const { buttons, list, rich } = message;
  const { text, medium, link }: Extras & Pick<Reply, 'text'> = rich ?? message;
  const showing = (caption?: string): object | undefined =>
    medium && {
      type: medium.type,
      [medium.type]: { link: medium.url, filename: medium.filename, caption },
    };
  const interactive = (type: string, action: object): object => ({
    type: 'interactive',
    interactive: {
      type,
      header: rich?.photoId ? { type: 'image', image: { id: rich.photoId } } : showing(),
      body: { text },
      action,
    },
  });
  if (buttons)
    return interactive('button', { buttons: buttons.map((reply) => ({ type: 'reply', reply })) });
  if (message.asksLocation)
    return interactive('location_request_message', { name: 'send_location' });
  if (list) return interactive('list', { button: list.title, sections: [{ rows: list.rows }] });
  if (link) {
    const parameters = { display_text: link.label, url: link.url };
    return interactive('cta_url', { name: 'cta_url', parameters });
  }
  return showing(text || undefined) ?? { type: 'text', text: { body: text, preview_url: false } };
}

/** From the body: where that has no code, the client puts the HTTP status in its place. */
function errorIn({ raw, httpStatus }: GraphApiError): MetaError | undefined {
  const field = (name: string): Json => valueAt(raw as Json, ['error', name]) ?? null;
  // The client has renamed the body's fields.
  const error = readError({
    code: field('code'),
    message: field('message'),
    error_subcode: field('errorSubcode'),
    error_data: field('errorData'),
    fbtrace_id: field('fbtraceId'),
  });
  return error.code === null ? undefined : { ...error, http_status: httpStatus };
}

/** Sends from one business number. It never retries: that is the outbox's decision. */
export class CloudApi {
  readonly #client: WhatsAppClient;
  readonly #numberId: string;
  readonly #settings: CloudApiSettings;

  constructor(settings: CloudApiSettings) {
    const { url, version, accessToken, numberId } = settings;
    this.#settings = settings;
    this.#numberId = numberId;
    this.#client = new WhatsAppClient({
      accessToken,
      baseUrl: url,
      graphVersion: version,
      fetch: leanFetch,
    });
  }

  /** Fetches a file that a person sent to this number. */
  download(media: Pick<Media, 'id' | 'sha256'>, limits: DownloadLimits): Promise<Download> {
    return downloadMedia(this.#settings, media, limits);
  }

  /** Resolves to the id under which a message can carry the file. It rejects if that fails. */
  upload(bytes: Buffer, mimeType: string): Promise<string> {
    return uploadMedia(this.#settings, bytes, mimeType);
  }

  /** Marks a person's message as read, and shows them that we are typing. It rejects if that fails. */
  async showTyping(messageId: string): Promise<void> {
    const payload = {
      messaging_product: 'whatsapp',
      status: 'read',
      message_id: messageId,
      typing_indicator: { type: 'text' },
    };
    await this.#client.messages.sendRaw({ phoneNumberId: this.#numberId, payload });
  }

  /** `callbackData` comes back with each status of the message. */
  async send(to: Address, message: Reply | Template, callbackData: string): Promise<Sending> {
    const payload = {
      messaging_product: 'whatsapp',
      recipient_type: 'individual',
      // A business-scoped id in `to` gets a 200 and never arrives.
      ...(to.phone ? { to: to.phone } : { recipient: to.user_id }),
      biz_opaque_callback_data: callbackData,
      ...contentOf(message),
    };
    try {
      const answer: unknown = await this.#client.messages.sendRaw({
        phoneNumberId: this.#numberId,
        payload,
      });
      const messageId = valueAt(answer as Json, ['messages', '0', 'id']);
      if (typeof messageId === 'string') return { kind: 'accepted', messageId };
      return { kind: 'no_answer', error: new Error('Meta answered without a message id') };
    } catch (error) {
      const said = error instanceof GraphApiError && errorIn(error);
      return said ? { kind: 'refused', error: said } : { kind: 'no_answer', error };
    }
  }
}
