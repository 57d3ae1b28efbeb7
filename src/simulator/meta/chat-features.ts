// What a number shows besides messages: the typing indicator, and its menu of commands.
import { z } from 'zod';
import type { Answer, ReceivedRequest } from '../faults.ts';

type Refuse = (code: number, details: string) => Answer;

const words = (limit: number) =>
  z
    .string()
    .min(1)
    .max(limit)
    .refine((text) => !/\p{Extended_Pictographic}/u.test(text), 'must have no emoji');

const Menu = z.object({
  commands: z
    .array(z.object({ command_name: words(32).regex(/^[^/]+$/), command_description: words(256) }))
    .max(30)
    .optional(),
  prompts: z.array(words(80)).max(4).optional(),
});

const ReadReceipt = z.object({
  messaging_product: z.literal('whatsapp'),
  status: z.literal('read'),
  message_id: z.string(),
  typing_indicator: z.object({ type: z.literal('text') }).optional(),
});

const SUCCESS: Answer = { status: 200, body: { success: true } };

export class ChatFeatures {
  /** The id of the message that each typing indicator named. */
  readonly typing: string[] = [];
  menu: z.infer<typeof Menu> = {};
  readonly #numberId: string;

  constructor(numberId: string) {
    this.#numberId = numberId;
  }

  /** Undefined for a request that is about neither. The caller has checked the token. */
  answer({ method, path, query, body }: ReceivedRequest, refuse: Refuse): Answer | undefined {
    const route = `${method} ${path.replace(/^\/v\d+\.\d+/, '')}`;
    const id = this.#numberId;
    if (route === `GET /${id}` && query === 'fields=conversational_automation')
      return { status: 200, body: { id, conversational_automation: this.menu } };
    if (route === `POST /${id}/conversational_automation`) {
      const { data, error } = Menu.safeParse(body);
      if (!data) return refuse(100, z.prettifyError(error));
      this.menu = data;
      return SUCCESS;
    }
    const hasStatus = typeof body === 'object' && body !== null && 'status' in body;
    if (route !== `POST /${id}/messages` || !hasStatus) return undefined;
    const { data, error } = ReadReceipt.safeParse(body);
    if (!data) return refuse(100, z.prettifyError(error));
    if (!data.message_id.startsWith('wamid.')) return refuse(131009, 'No message has that id');
    if (data.typing_indicator) this.typing.push(data.message_id);
    return SUCCESS;
  }
}
