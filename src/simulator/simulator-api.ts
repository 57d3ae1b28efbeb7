// Behind `POST /v1/simulator`: how the terminal chat and the console control the simulated phones
// and providers.
import { z } from 'zod';
import { ATTACHING, composeAttached } from './attachments.ts';
import type { Bank } from './bank.ts';
import { losesAnswer, type Answer, type ReceivedRequest } from './faults.ts';
import type { Meta, Phone, Sent, WebhookBody } from './meta.ts';
import { newMessageId } from './meta/webhook.ts';
import { DAY_MS } from './server.ts';
import type { Stripe } from './stripe.ts';
import { voiceNoteOf } from './transcriber.ts';

const PHONE = z.string().regex(/^\+\d{5,15}$/);
const CHOICE = z.object({ id: z.string(), title: z.string() });
const SWITCH = z.enum(['repeat_webhooks', 'lose_answers', 'bank_down', 'short_windows']);

const ACTION = z.discriminatedUnion('do', [
  z.object({ do: z.enum(['say', 'speak', 'echo']), phone: PHONE, text: z.string() }),
  z.object({ do: z.enum(['tap', 'pick']), phone: PHONE, choice: CHOICE }),
  ...ATTACHING,
  z.object({ do: z.literal('show_upload'), id: z.string() }),
  z.object({ do: z.enum(['redeliver', 'lose_answer']) }),
  z.object({ do: z.literal('switch'), name: SWITCH, on: z.boolean() }),
  z.object({ do: z.literal('look'), from: z.int().min(0) }),
]);

export type SimulatorAction = z.infer<typeof ACTION>;
type Switch = z.infer<typeof SWITCH>;

/** A message that a person sent. `after` is how many replies had arrived by then, on all phones. */
type PersonMessage = {
  readonly phone: string;
  readonly text: string;
  /** The business wrote it to them, from the WhatsApp Business app. */
  readonly isEcho?: boolean;
  readonly after: number;
  readonly deliveries: number;
};

export type SimulatorState = {
  /** The replies delivered to any phone, starting at the index `from`. */
  readonly messages: readonly Sent[];
  readonly written: readonly PersonMessage[];
  /** The phones that show the typing indicator. */
  readonly typing: readonly string[];
  readonly people: SimulatorApi['people'];
  readonly shop: boolean;
  readonly switches: Readonly<Record<Switch, boolean>>;
  readonly payments: Bank['payments'];
  readonly charges: number;
  readonly refunds: number;
};

const REPEATS = 5;
const SHORT_WINDOW_MS = 10_000;
const isPost = ({ method }: ReceivedRequest): boolean => method === 'POST';

type PersonAction = Extract<SimulatorAction, { phone: string }>;
/** `status` is the webhook's, where one was sent. */
type Outcome = SimulatorState | { status: number | null } | { url: string | null };

/** The webhook of what a person does, and the text that stands for it in the chat. */
function composed(
  phone: Phone,
  action: PersonAction,
  extra: { readonly id: string },
): { text: string; body: WebhookBody } {
  switch (action.do) {
    case 'say':
      return { text: action.text, body: phone.compose(action.text, extra) };
    case 'speak':
      return {
        text: `(voice note) ${action.text}`,
        body: phone.composeMedia('audio', voiceNoteOf(action.text), extra),
      };
    case 'echo':
      return { text: action.text, body: phone.composeEcho(action.text, extra) };
    case 'tap':
      return { text: action.choice.title, body: phone.composeTap(action.choice, extra) };
    case 'pick':
      return { text: action.choice.title, body: phone.composePick(action.choice, extra) };
    default:
      return composeAttached(phone, action, extra);
  }
}

export class SimulatorApi {
  /** The phone of one simulated person for each role. */
  people: Readonly<Record<string, string>> = {};
  /** Whether the example shop is running, and not the user's own handlers. */
  shop = false;
  readonly #meta: Meta;
  readonly #bank: Bank;
  readonly #stripe: Stripe;
  readonly #written: PersonMessage[] = [];
  readonly #switches = {
    repeat_webhooks: false,
    lose_answers: false,
    bank_down: false,
    short_windows: false,
  };
  /** Each phone's last message. */
  readonly #latest = new Map<string, { id: string; after: number }>();
  #last: WebhookBody | undefined;

  constructor(meta: Meta, bank: Bank, stripe: Stripe) {
    this.#meta = meta;
    this.#bank = bank;
    this.#stripe = stripe;
    bank.faults.always((request) => this.#switches.lose_answers && isPost(request), losesAnswer);
  }

  async handle(action: unknown): Promise<Answer & { readonly body: object | string }> {
    const { data, error } = ACTION.safeParse(action);
    return data
      ? { status: 200, body: await this.#perform(data) }
      : { status: 400, body: z.prettifyError(error) };
  }

  async #perform(action: SimulatorAction): Promise<Outcome> {
    switch (action.do) {
      case 'look':
        return this.#stateFrom(action.from);
      case 'show_upload':
        return { url: this.#meta.uploads.dataUrlOf(action.id) };
      case 'redeliver':
        return { status: this.#last ? await this.#meta.post(this.#last) : null };
      case 'lose_answer':
        this.#bank.faults.next(isPost, losesAnswer);
        return { status: null };
      case 'switch':
        this.#switches[action.name] = action.on;
        this.#meta.limits.windowMs = this.#switches.short_windows ? SHORT_WINDOW_MS : DAY_MS;
        if (action.name === 'bank_down') await (action.on ? this.#bank.down() : this.#bank.up());
        return { status: null };
      default:
        return { status: await this.#sendAsPerson(action) };
    }
  }

  #typing(): string[] {
    const { features, sent } = this.#meta;
    return [...this.#latest].flatMap(([phone, { id, after }]) => {
      const isAnswered = sent.slice(after).some(({ to }) => `+${to}` === phone);
      return features.typing.includes(id) && !isAnswered ? [phone] : [];
    });
  }

  #stateFrom(from: number): SimulatorState {
    return {
      messages: this.#meta.sent.slice(from),
      written: this.#written.filter(({ after }) => after >= from),
      typing: this.#typing(),
      people: this.people,
      shop: this.shop,
      switches: this.#switches,
      payments: this.#bank.payments,
      charges: this.#stripe.charges.length,
      refunds: this.#stripe.refunds.length,
    };
  }

  async #sendAsPerson(action: PersonAction): Promise<number> {
    const phone = this.#meta.phone({ phone: action.phone });
    const deliveries = this.#switches.repeat_webhooks ? REPEATS : 1;
    const id = newMessageId();
    const { text, body } = composed(phone, action, { id });
    this.#latest.set(action.phone, { id, after: this.#meta.sent.length });
    this.#last = body;
    this.#written.push({
      phone: action.phone,
      text,
      after: this.#meta.sent.length,
      deliveries,
      ...(action.do === 'echo' && { isEcho: true }),
    });
    return Math.max(
      ...(await Promise.all(Array.from({ length: deliveries }, () => phone.deliver(body)))),
    );
  }
}
