// Simulated users. The seed decides what each one sends and how they answer a confirmation prompt.
import { setTimeout as sleep } from 'node:timers/promises';
import type { StandIns } from '../../harness/stand-ins.ts';
import type { PromptAnswer, SentCommand, StrayReply } from '../check/observations.ts';
import { randomStream, type Random } from '../random.ts';
import { buildAction, COMMANDS_PER_USER, kindsOf, mayBeResent, PAYOUT_KINDS } from './actions.ts';
import { Chat } from './chat.ts';
import { customerOf, type SimulatedCustomers } from './customers.ts';
import type { Poster } from './post.ts';
import type { WebhookSender } from './webhooks.ts';

export interface UsersOptions {
  readonly seed: string;
  readonly standIns: StandIns;
  readonly poster: Poster;
  readonly webhooks: WebhookSender;
  readonly customers: SimulatedCustomers;
  /** Users then only pay, with one message for each payment, so that a second payment is never theirs. */
  readonly paymentsOnly: boolean;
  /** No command is sent after this aborts. */
  readonly signal: AbortSignal;
}

const PROMPT_ANSWERS: readonly PromptAnswer[] = [
  ...Array<PromptAnswer>(17).fill('Confirm'),
  'Discard',
  'Discard',
  'ignore',
];
const FIRST_NUMBER = 12_026_000_000;
const CONCURRENT_USERS = 200;
/**
 * How long a user waits for a command's outcome before sending the next command. Users who gave up
 * sooner than a busy machine answers would build a backlog without end.
 */
const REPLY_TIMEOUT_MS = 30_000;
/** This process also runs the stand-ins and the proxy, which more pending posts would starve. */
const MAX_PENDING_POSTS = 1000;

export class SimulatedUsers {
  readonly commands: SentCommand[] = [];
  readonly strayReplies: StrayReply[] = [];
  /** One entry for each thing that a user did, by the name that the report prints. */
  readonly events: string[] = [];
  readonly chats: Chat[] = [];
  readonly #options: UsersOptions;

  constructor(options: UsersOptions) {
    this.#options = options;
    options.standIns.meta.onSent((message) =>
      this.chats[Number(message.to) - FIRST_NUMBER]?.receive(message),
    );
  }

  /** Sends `count` more commands. When a user has sent all of theirs, a new user starts. */
  async send(count: number): Promise<void> {
    let left = count;
    const runUsersInSequence = async (): Promise<void> => {
      while (left > 0) {
        const share = Math.min(COMMANDS_PER_USER, left);
        left -= share;
        await this.#runUser(share);
      }
    };
    await Promise.all(Array.from({ length: CONCURRENT_USERS }, runUsersInSequence));
  }

  async #runUser(count: number): Promise<void> {
    const { seed, standIns, poster, webhooks, customers, paymentsOnly, signal } = this.#options;
    const { strayReplies, events } = this;
    const user = this.chats.length;
    const [phone, customer] = [`+${FIRST_NUMBER + user}`, customerOf(user)];
    const world = { webhooks, payments: standIns.bank.payments, strayReplies, events };
    const chat = new Chat(standIns.meta.phone({ phone }), world);
    this.chats.push(chat);
    const person = randomStream(seed, `person ${user}`);
    // The customer of one user in three says STOP at some turn.
    const stopsAt = paymentsOnly || user % 3 > 0 ? -1 : person.between(0, COMMANDS_PER_USER / 2);

    for (let turn = 0; turn < count; turn++) {
      while (poster.pending > MAX_PENDING_POSTS) await sleep(200);
      if (signal.aborted) break;
      const random = randomStream(seed, `command ${user}/${turn}`);
      if (turn === stopsAt) customers.optOut(customer, random);
      if (!paymentsOnly && random.happens(0.1))
        void customers.notify(customer, `A${user}X${turn}`, random);
      const kind = person.oneOf(paymentsOnly ? PAYOUT_KINDS : kindsOf(user));
      const command: SentCommand = {
        ...buildAction(kind, { user, turn, random, customer, openOrders: chat.openOrders }),
        phone,
        promptAnswer: random.oneOf(PROMPT_ANSWERS),
        sentAt: performance.now(),
        replies: [],
        answers: [],
      };
      this.commands.push(command);
      await this.#sendCommand(chat, command, random);
    }
    chat.end();
  }

  async #sendCommand(chat: Chat, command: SentCommand, random: Random): Promise<void> {
    const finished = chat.follow(command, random);
    const mayResend = mayBeResent(command) && !this.#options.paymentsOnly;
    // Each copy is worded anew, so the exact phrase and the user's own words meet in either order.
    const write = (): void => {
      const words = random.happens(0.4) ? command.ownWords : undefined;
      if (words) this.events.push('used their own words');
      chat.write(words ?? command.text, random);
    };

    // WhatsApp's times are whole seconds. A copy of the order that is written in the second of its
    // cancel, and arrives just after it, is a new order to anyone who reads the two.
    if (command.kind === 'cancel') await sleep(1100);
    write();
    if (mayResend && random.happens(0.3)) write();
    // Copies sent together mostly arrive before the outcome, so alone they seldom test a finished key.
    if (mayResend && 'supplier' in command && random.happens(0.3))
      void finished.then(() => {
        if (command.replies.at(-1)?.text.startsWith('*Done*')) write();
      });
    if (random.happens(0.8))
      await Promise.race([finished, sleep(REPLY_TIMEOUT_MS, null, { ref: false })]);
  }
}
