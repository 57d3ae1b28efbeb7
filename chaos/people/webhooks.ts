import { META_ACCOUNT } from '../../harness/settings.ts';
import { signedPost, type Meta, type WebhookBody } from '../../harness/stand-ins.ts';
import type { Random } from '../random.ts';
import type { Post, Poster } from './post.ts';

const COPIES = [1, 1, 1, 1, 1, 2, 2, 3, 4, 5];

interface Message {
  readonly id: string;
  readonly from: string;
}

/** Delivers webhooks as Meta may: repeated, delayed and out of order. */
export class WebhookSender {
  /** The ids of the messages that some replica answered with 200. */
  readonly acknowledged = new Set<string>();
  /** While this is set, each webhook that is answered with 200 is added to it. */
  recording: Set<WebhookBody> | undefined;
  readonly #meta: Meta;
  readonly #poster: Poster;

  constructor(meta: Meta, poster: Poster) {
    this.#meta = meta;
    this.#poster = poster;
  }

  /** Sends one to five copies, each to a random replica after a delay of its own. */
  send(body: WebhookBody, random: Random): void {
    const [{ id, from }] = body.entry[0]?.changes[0]?.value.messages as [Message];
    const signed = signedPost(body, META_ACCOUNT.appSecret) as Omit<Post, 'path'>;
    this.#meta.limits.heardFrom(from, Date.now());
    for (let copies = random.oneOf(COPIES); copies > 0; copies--) {
      const delayMs = random.happens(0.1) ? random.between(500, 3000) : random.between(0, 100);
      const route = { delayMs, replica: random.between(0, 2) };
      void this.#poster
        .post({ ...signed, path: '/webhooks/whatsapp' }, route, (status) => status === 200)
        .then((status) => {
          if (status !== 200) return;
          this.acknowledged.add(id);
          this.recording?.add(body);
        });
    }
  }
}
