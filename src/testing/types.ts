import type { RequestListener } from 'node:http';
import type { Onceward } from '../app/library.ts';
import type { Db, Handlers } from '../engine/handler-api.ts';
import type { TypedRecord } from '../evidence/catalogue.ts';
import type { CartLine, Place } from '../simulator/meta/phone.ts';

interface Choice {
  readonly id: string;
  readonly title: string;
}

/** A message as it arrived on a phone. */
export interface Reply {
  /** WhatsApp's id of the message. */
  readonly id: string;
  readonly text: string;
  readonly buttons: readonly Choice[];
  /** The rows of a list. */
  readonly rows: readonly Choice[];
  /** An image or a document that came with the text. */
  readonly medium?: { readonly type: string; readonly url: string; readonly filename?: string };
  /** Its link button. */
  readonly link?: { readonly label: string; readonly url: string };
  /** It has the button for sending a location. */
  readonly asksLocation?: true;
  /** Set if it came as a template. `text` then has its parameters, in words that stand in for Meta's. */
  readonly template?: { readonly name: string; readonly language: string };
  /** The first command id in the text, or the empty string. */
  readonly commandId: string;
}

interface ChangeOptions {
  /** `false`: Meta does not say which message it was, as is usual. By default it does. */
  readonly named?: boolean;
}

interface FileOptions {
  readonly caption?: string;
  readonly filename?: string;
}

/** Someone with a phone. Each action waits until the service has finished the work that it caused. */
export interface Person {
  readonly number: string;
  say(text: string): Promise<Reply>;
  /** Sends a voice note, in which the simulated endpoint hears exactly these words. */
  speak(words: string): Promise<Reply>;
  /** The same where there may be no reply, as while staff have the conversation. */
  write(text: string): Promise<Reply[]>;
  /** Taps the first button of a prompt: Confirm, or Approve. */
  confirm(prompt: Reply): Promise<Reply>;
  sayAndConfirm(text: string): Promise<Reply>;
  tap(button: Choice): Promise<Reply>;
  pick(row: Choice): Promise<Reply>;
  /** Sends a photo, or with a `filename` a document. */
  sendFile(bytes: Uint8Array, options?: FileOptions): Promise<Reply>;
  sendLocation(place: Place): Promise<Reply>;
  /** Sends a cart from the business's catalog. */
  sendCart(lines: readonly CartLine[]): Promise<Reply>;
  /** Sends a text as a reply to a message that they received. */
  quote(message: Reply, text: string): Promise<Reply>;
  /** Edits their latest message with this text. Resolves to the replies that it brought. */
  edit(text: string, options?: ChangeOptions): Promise<Reply[]>;
  /** Deletes their latest message with this text. Resolves to the replies that it brought. */
  delete(text: string, options?: ChangeOptions): Promise<Reply[]>;
  /** Switches marketing messages off or on in their WhatsApp. */
  marketing(value: 'stop' | 'resume'): Promise<Reply[]>;
  /** Has Meta deliver their last webhook again. Resolves to the replies that it brought. */
  redeliver(): Promise<Reply[]>;
  /** The replies that have come since they last did anything, such as a late outcome. */
  unread(): Reply[];
}

/** Staff at the console. Each action waits until the service has finished the work that it caused. */
export interface Staff {
  /** The phone numbers of those who wait for staff, or are with them. */
  conversations(): Promise<{ readonly phone: string | null; readonly state: string }[]>;
  /** A person's chat as the console shows it, oldest first. */
  thread(person: Person): Promise<ThreadMessage[]>;
  takeOver(person: Person): Promise<void>;
  answer(person: Person, text: string): Promise<void>;
  /** Writes from the WhatsApp Business app. Onceward gets only Meta's echo of it. */
  answerInApp(person: Person, text: string): Promise<void>;
  handBack(person: Person): Promise<void>;
}

export interface ThreadMessage {
  readonly from: 'person' | 'bot' | 'staff' | 'app';
  readonly kind: string;
  readonly text: string | null;
  /** Such as `sent` or `held`. */
  readonly state: string | null;
}

export interface ProviderRequest {
  readonly method: string;
  /** Without the query string. */
  readonly path: string;
  readonly query: string;
  readonly headers: Readonly<Record<string, string | undefined>>;
  /** Parsed, or the text itself if it does not parse. */
  readonly body: unknown;
  /** The fields of a form that was posted to a stand-in of your own. */
  readonly form?: Readonly<Record<string, string>>;
}

export interface ProviderAnswer {
  readonly status: number;
  /** A string is sent as it is, and anything else as JSON. */
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

export type StandIn = (request: ProviderRequest) => ProviderAnswer | Promise<ProviderAnswer>;

export interface CallbackOptions {
  /** For the signature of a scheme of your own. They win over those that the testbed makes. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly query?: Readonly<Record<string, string>>;
}

export interface Provider {
  readonly url: string;
  /** All that has reached it, lookups included, oldest first. */
  readonly requests: readonly ProviderRequest[];
  /** It carries out the next request that moves money, and its answer never arrives. */
  loseNextAnswer(): void;
  /** It refuses connections until `up`. */
  down(): Promise<void>;
  up(): Promise<void>;
  /**
   * It calls back, signed as its settings ask. A string is sent as it is, `URLSearchParams` as a form,
   * and anything else as JSON. Resolves once the work that it caused is done, and rejects if it is refused.
   */
  callback(body: unknown, options?: CallbackOptions): Promise<void>;
}

/** Your own server, with Onceward mounted in it. */
export interface Host {
  /** Makes your app, such as an Express one, around the middleware. */
  readonly app: (
    onceward: Pick<Onceward, 'middleware'>,
    databaseUrl: string,
  ) => RequestListener | Promise<RequestListener>;
  /** Where the app mounts the middleware. By default at the root. */
  readonly mountPath?: string;
}

export interface TestbedOptions {
  readonly handlers?: Handlers;
  /** Runs on the empty database before the service starts: the place for your app's migrations. */
  readonly prepareDatabase?: (databaseUrl: string) => unknown;
  /** Every webhook and API request then goes through your app. */
  readonly host?: Host;
  /** The tenant's, as an IANA name. By default UTC. */
  readonly timeZone?: string;
  /** Where the clock starts: a `Date`, or ISO 8601 with an offset. It runs on from there. */
  readonly startAt?: Date | string;
  /** The registry's folder. By default `registry`. */
  readonly registry?: string;
  /** A stand-in for each of your HTTP providers, by its name in the registry. */
  readonly providers?: Readonly<Record<string, StandIn>>;
  /** Settings by their usual names. The environment and `.env` are not read. */
  readonly settings?: Readonly<Record<string, string>>;
  /** A PostgreSQL server on which to make and drop a database, in place of an embedded one. */
  readonly postgres?: string;
}

/** The real engine on an empty database, between stand-ins, on a clock that the test moves. */
export interface Testbed {
  /** Where its HTTP API and console are. */
  readonly url: string;
  readonly adminToken: string;
  /** For your app's own client. Close that before `stop`. */
  readonly databaseUrl: string;
  /** All that it runs with. A process that gets them as its environment is a second replica. */
  readonly settings: Readonly<Record<string, string>>;
  /** The time on its clock. */
  now(): Date;
  /** The payments of the stand-in for the provider `bank`. */
  readonly payments: readonly {
    readonly id: string;
    readonly to: string;
    readonly cents: number;
  }[];
  /** Someone new, with these roles besides the default one. */
  person(...roles: string[]): Promise<Person>;
  /** The staff's side of a takeover. */
  readonly staff: Staff;
  /** `bank`, `stripe`, or one of `providers`. */
  provider(name: string): Provider;
  /** Pays the Stripe Checkout link in a reply by card. Stripe then calls back, and the payer is told. */
  payLink(reply: Pick<Reply, 'text' | 'link'>): Promise<void>;
  /** Moves the clock on, by `30s` or `24h`, say, and runs the timers and retries that are then due. */
  pass(duration: string): Promise<void>;
  /** Reads and writes your tables. */
  readonly query: Db['query'];
  /** The records of one command, oldest first. */
  evidence(commandId: string): Promise<TypedRecord[]>;
  stop(): Promise<void>;
}
