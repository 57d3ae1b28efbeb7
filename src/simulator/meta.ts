import type { Answer, ReceivedRequest } from './faults.ts';
import { ChatFeatures } from './meta/chat-features.ts';
import { graphError } from './meta/errors.ts';
import { InboundMedia } from './meta/media.ts';
import { SendLimits } from './meta/send-limits.ts';
import { isUserId, readOutgoing, type Sent } from './meta/outgoing.ts';
import { phoneOf, type Person, type Phone } from './meta/phone.ts';
import { Templates } from './meta/templates.ts';
import { Uploads } from './meta/uploads.ts';
import {
  newMessageId,
  signedPost,
  statusOf,
  webhookBody,
  type Status,
  type WebhookBody,
} from './meta/webhook.ts';
import { serve, systemClock, type Clock, type Server } from './server.ts';

export { graphError };
export type { Person, Phone, Sent, Status, WebhookBody };

export type MetaOptions = {
  readonly appSecret: string;
  readonly accessToken: string;
  readonly phoneNumberId: string;
  readonly now?: Clock;
  /** `false` turns off both rate limits: for the business number, and for each recipient. */
  readonly rates?: boolean;
  /** `true` reports `sent` and `delivered` for each message that arrives. */
  readonly statuses?: boolean;
};

export type Refused = { readonly code: number; readonly body: unknown };

export type Meta = Server & {
  /** Where webhooks go when a call names no URL. */
  webhookUrl: string | undefined;
  readonly sent: readonly Sent[];
  /** Sends that broke a rule, each with its request body. Faults are not listed. */
  readonly refused: readonly Refused[];
  /** The files that people have sent. */
  readonly media: InboundMedia;
  /** The images that the business has sent by id. */
  readonly uploads: Uploads;
  readonly features: ChatFeatures;
  readonly templates: Templates;
  readonly limits: Pick<SendLimits, 'windowMs' | 'heardFrom'>;
  /** Calls the listener until the returned function is called. */
  onSent(listener: (sent: Sent) => void): () => void;
  /** Signs and posts a webhook once, and gives the HTTP status. */
  post(payload: object | string, url?: string): Promise<number>;
  envelope(value: object, field?: string): WebhookBody;
  phone(person: Person): Phone;
  reportStatus(sent: Sent, status: Status, errorCode?: number): Promise<number>;
};

const NUMBER = {
  display_phone_number: '+1 202-555-0199',
  verified_name: 'Stand-in',
  status: 'CONNECTED',
};

export async function startMeta(options: MetaOptions): Promise<Meta> {
  const { appSecret, accessToken, phoneNumberId, now = systemClock, rates = true } = options;
  const sent: Sent[] = [];
  const refused: Refused[] = [];
  const listeners = new Set<(sent: Sent) => void>();
  const posting = new Set<AbortController>();
  const limits = new SendLimits(rates);
  const templates = new Templates();
  const media = new InboundMedia(phoneNumberId, now, () => server.url);
  const uploads = new Uploads(() => server.url);
  const features = new ChatFeatures(phoneNumberId);

  function send(request: ReceivedRequest): Answer {
    const { method, path, headers, body } = request;
    function refuse(code: number, details?: string): Answer {
      refused.push({ code, body });
      return graphError(code, details);
    }

    const shown = uploads.show(request);
    if (shown) return shown;
    if (headers.authorization !== `Bearer ${accessToken}`) return refuse(190);
    const ofMedia = media.answer(request);
    if (ofMedia) return ofMedia;
    if (method === 'POST' && path.endsWith(`/${phoneNumberId}/media`)) return uploads.add(request);
    const ofFeature = features.answer(request, refuse);
    if (ofFeature) return ofFeature;
    const listing = templates.list(request, server.url);
    if (listing) return listing;
    if (method === 'GET' && path.endsWith(`/${phoneNumberId}`))
      return { status: 200, body: { ...NUMBER, id: phoneNumberId } };
    const [, number] = /^\/v\d+\.\d+\/([^/]+)\/messages$/.exec(path) ?? [];
    if (method !== 'POST' || number !== phoneNumberId) {
      return refuse(100, `Nothing answers ${method} ${path}`);
    }
    const reading = readOutgoing(body);
    if ('code' in reading) return refuse(reading.code, reading.details);

    const filled = reading.use && templates.fill(reading.use);
    if (typeof filled === 'number') return refuse(filled);
    const message = {
      id: newMessageId(),
      ...reading.message,
      ...(filled && { text: filled.text }),
    };
    if (filled?.isMarketing && !limits.wantsMarketing(message.to)) {
      meta.reportStatus(message, 'failed', 131050).catch(() => undefined);
      return accepted(message);
    }
    if (message.medium?.id) {
      const url = uploads.addressOf(message.medium.id);
      if (!url) return refuse(131053);
      message.medium = { ...message.medium, url };
    }
    if (!reading.arrives) return accepted(message);
    const code = limits.admit(message.to, message.template !== undefined, now().getTime());
    if (code !== undefined) return refuse(code);
    sent.push(message);
    for (const listener of [...listeners]) listener(message);
    return accepted(message);
  }

  const server: Server = await serve(async (request, faults) => {
    await templates.refreshFor(request);
    return faults.run(request, () => send(request));
  });

  const meta: Meta = {
    ...server,
    webhookUrl: undefined,
    sent,
    refused,
    templates,
    limits,
    media,
    uploads,
    features,
    onSent(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    async post(payload, url = meta.webhookUrl) {
      if (url === undefined) throw new Error('Set webhookUrl before posting a webhook.');
      const call = new AbortController();
      posting.add(call);
      try {
        const answer = await fetch(url, { ...signedPost(payload, appSecret), signal: call.signal });
        await answer.arrayBuffer();
        return answer.status;
      } finally {
        posting.delete(call);
      }
    },
    envelope: (value, field = 'messages') => webhookBody(phoneNumberId, field, value),
    phone: (person) => phoneOf(person, meta, limits, now),
    reportStatus: (message, status, errorCode) =>
      meta.post(meta.envelope({ statuses: [statusOf(message, status, now(), errorCode)] })),
    close() {
      listeners.clear();
      for (const call of posting) call.abort();
      return server.close();
    },
  };

  if (options.statuses) {
    meta.onSent((message) => {
      meta
        .reportStatus(message, 'sent')
        .then(() => meta.reportStatus(message, 'delivered'))
        // A receiver that is down misses the status; the message has still arrived.
        .catch(() => undefined);
    });
  }
  return meta;
}

function accepted({ id, to }: Sent): Answer {
  const contacts = [{ input: to, [isUserId(to) ? 'user_id' : 'wa_id']: to }];
  return { status: 200, body: { messaging_product: 'whatsapp', contacts, messages: [{ id }] } };
}
