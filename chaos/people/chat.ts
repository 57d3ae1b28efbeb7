// One user's chat: it files each reply under its command, and answers the prompts.
import type { Phone, Sent } from '../../harness/stand-ins.ts';
import type { SentCommand, StrayReply } from '../check/observations.ts';
import { headlineOf, SAYS_QUOTE_REFUSED } from '../check/wording.ts';
import type { Random } from '../random.ts';
import { takesYes } from './actions.ts';
import type { WebhookSender } from './webhooks.ts';

/** What all chats share. */
export interface Surroundings {
  readonly webhooks: WebhookSender;
  readonly payments: readonly unknown[];
  readonly strayReplies: StrayReply[];
  /** One entry for each thing that a user did, by the name that the report prints. */
  readonly events: string[];
}

interface Exchange {
  readonly command: SentCommand;
  readonly random: Random;
  /** Called when the user has nothing to wait for. */
  readonly onFinished: () => void;
  /** The prompts that the user has taken up, by command id. */
  readonly prompts: Map<string, Sent>;
  /** The prompts that were answered by a quote, until a reply shows that it counted. */
  readonly quoted: Map<string, Sent>;
  hasPlacedOrder?: true;
}

export class Chat {
  /** The orders that the user has not yet asked to cancel. */
  readonly openOrders: string[] = [];
  readonly #phone: Phone;
  readonly #world: Surroundings;
  readonly #exchanges: Exchange[] = [];
  /** Answers that wait until a newer prompt has come. Unset once the user has sent their last command. */
  #postponed: (() => void)[] | undefined = [];

  constructor(phone: Phone, world: Surroundings) {
    this.#phone = phone;
    this.#world = world;
  }

  write(text: string, random: Random): void {
    this.#world.webhooks.send(this.#phone.compose(text), random);
  }

  /** Resolves when the user has nothing more to wait for. */
  follow(command: SentCommand, random: Random): Promise<void> {
    return new Promise((onFinished) => {
      this.#exchanges.push({ command, random, onFinished, prompts: new Map(), quoted: new Map() });
    });
  }

  end(): void {
    for (const answer of this.#postponed ?? []) answer();
    this.#postponed = undefined;
  }

  /** Taps the Confirm of each prompt again, and will answer one that comes again. */
  confirmAgain(isChosen: (command: SentCommand) => boolean): void {
    for (const exchange of this.#exchanges) {
      const { command, prompts } = exchange;
      if (command.promptAnswer === 'Confirm' && isChosen(command))
        for (const prompt of prompts.values()) this.#tap(exchange, prompt);
      prompts.clear();
    }
  }

  receive(message: Sent): void {
    const { to, text, buttons, callbackData = '' } = message;
    const exchange = this.#exchangeOf(text);
    if (!exchange) {
      this.#world.strayReplies.push({ phone: `+${to}`, text, replyId: callbackData });
      if (SAYS_QUOTE_REFUSED.test(text)) this.#tapWhatWasQuoted();
      return;
    }
    const { command, prompts, quoted } = exchange;
    command.replies.push({
      text,
      at: performance.now(),
      paymentsMade: this.#world.payments.length,
    });
    const [, orderId] = /Order (ORD-\d+):/.exec(text) ?? [];
    if (orderId && !exchange.hasPlacedOrder) {
      exchange.hasPlacedOrder = true;
      this.openOrders.push(orderId);
    }

    const id = headlineOf(text)?.id ?? '';
    if (!buttons.some(({ title }) => title === command.promptAnswer)) {
      quoted.delete(id);
      exchange.onFinished();
    } else if (!prompts.has(id)) {
      prompts.set(id, message);
      this.#answer(exchange, id, message);
    } else if (/did not count/.test(text)) this.#tap(exchange, message);
  }

  #exchangeOf(text: string): Exchange | undefined {
    const hasHeadline = headlineOf(text) !== undefined;
    const matching = this.#exchanges.filter(
      ({ command }) => hasHeadline !== (command.kind === 'read') && command.replyPattern.test(text),
    );
    // All reads get the same reply, so it is counted for the oldest read that has none.
    return (
      matching.find(({ command }) => command.kind === 'read' && command.replies.length === 0) ??
      matching.at(-1)
    );
  }

  #answer(exchange: Exchange, id: string, prompt: Sent): void {
    const { command, random } = exchange;
    for (const answer of this.#postponed?.splice(0) ?? []) {
      this.#world.events.push('quoted an older prompt');
      answer();
    }
    const mayQuote = command.promptAnswer === 'Discard' || takesYes(command);
    const quote = (): void => {
      const word = command.promptAnswer === 'Confirm' ? 'yes' : 'no';
      this.#world.events.push('quoted a prompt');
      command.answers.push('quote');
      exchange.quoted.set(id, prompt);
      this.#world.webhooks.send(this.#phone.compose(word, { context: { id: prompt.id } }), random);
    };
    if (!mayQuote || random.happens(0.6)) this.#tap(exchange, prompt);
    else if (!this.#postponed || random.happens(0.5)) quote();
    else {
      this.#postponed.push(quote);
      exchange.onFinished();
    }
  }

  #tap({ command, random }: Exchange, { buttons }: Sent): void {
    const button = buttons.find(({ title }) => title === command.promptAnswer);
    if (!button) return;
    command.answers.push('tap');
    for (let taps = random.happens(0.3) ? 2 : 1; taps > 0; taps--)
      this.#world.webhooks.send(this.#phone.composeTap(button), random);
  }

  /** The refusal does not say which quote it is about. */
  #tapWhatWasQuoted(): void {
    this.#world.events.push('had a quote refused');
    for (const exchange of this.#exchanges) {
      for (const prompt of exchange.quoted.values()) this.#tap(exchange, prompt);
      exchange.quoted.clear();
    }
  }
}
