import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { styleText } from 'node:util';
import type { EvidenceRecord } from '../../../evidence/records.ts';
import { whyUnsendable, type Attaching } from '../../../simulator/attachments.ts';
import type { Sent } from '../../../simulator/meta.ts';
import type { SimulatorAction, SimulatorState } from '../../../simulator/simulator-api.ts';
import type { Page } from '../../../store/page.ts';
import { toDecimal } from '../../../values/money.ts';
import { plainText } from '../../../values/template.ts';
import { request } from '../../shared/api-client.ts';
import type { DevAddress } from '../../shared/dev-address.ts';
import { table } from '../../shared/output.ts';
import { actAsStaff } from './as-staff.ts';

const SIMULATOR = '/v1/simulator';
/** In base64 it must fit one request. */
const LARGEST_FILE = 24_000_000;
const MARGIN = '  │ ';

export function styled(style: 'bold' | 'dim' | 'cyan', text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text;
}

/** Breaks lines between words, as a phone does. */
function wrapped(text: string, width: number): string {
  return text.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}) `, 'g'), '$1\n');
}

/** The simulated phones as one terminal sees them. */
export class TerminalChat {
  /** The role or number of whoever is typing. */
  person: string;
  readonly #dev: DevAddress;
  readonly #lastChoices = new Map<string, Sent>();
  #seen = 0;
  #wasTyping = false;

  constructor(dev: DevAddress) {
    this.#dev = dev;
    this.person = Object.keys(dev.people)[0] ?? '';
  }

  get #phone(): string {
    return this.#dev.people[this.person] ?? this.person;
  }

  /** Resolves to the webhook's HTTP status. */
  async perform(action: SimulatorAction): Promise<number | null> {
    return (await request<{ status: number | null }>(this.#dev.api, SIMULATOR, action)).status;
  }

  say(text: string, how: 'say' | 'speak' | 'echo' = 'say'): Promise<number | null> {
    return this.perform({ do: how, phone: this.#phone, text });
  }

  /** Resolves to what is wrong with it, if anything is. */
  async attach(
    what: Pick<Attaching, 'do'> & Readonly<Record<string, string>>,
  ): Promise<string | undefined> {
    const action = { ...what, phone: this.#phone };
    const problem = whyUnsendable(action);
    if (!problem) await request(this.#dev.api, SIMULATOR, action);
    return problem;
  }

  /** `typed` is a path, in quotes if it has a space, and then any caption. */
  async sendFile(typed: string): Promise<string | undefined> {
    const [, quoted, bare = '', caption = ''] = /^(?:"(.+?)"|(\S+))\s*(.*)$/.exec(typed) ?? [];
    const path = quoted ?? bare;
    const found = await stat(path).catch(() => undefined);
    if (!found?.isFile() || found.size > LARGEST_FILE)
      return 'Give the path of a file of at most 24 MB.';
    const base64 = await readFile(path, 'base64');
    return this.attach({ do: 'send_file', filename: basename(path), base64, caption });
  }

  asStaff(text?: string): Promise<boolean> {
    return actAsStaff(this.#dev, this.#phone, text);
  }

  /** Presses a button or row of the last message that had any. False if there is no such one. */
  async press(position: number): Promise<boolean> {
    const { buttons = [], rows = [] } = this.#lastChoices.get(this.#phone) ?? {};
    const choice = [...buttons, ...rows][position - 1];
    if (choice)
      await this.perform({ do: buttons.length > 0 ? 'tap' : 'pick', phone: this.#phone, choice });
    return choice !== undefined;
  }

  /** The messages that have arrived since the last call, ready to print. */
  async newMessages(): Promise<string[]> {
    const from = this.#seen;
    const { messages, typing } = await this.#look(from);
    const isTyping = typing.includes(this.#phone);
    // Not for a pipe, whose output should be the same on a slow machine.
    if (isTyping && !this.#wasTyping && process.stdin.isTTY)
      console.log(styled('dim', `${MARGIN}typing…`));
    this.#wasTyping = isTyping;
    const unseen = messages.slice(this.#seen - from);
    this.#seen += unseen.length;
    return unseen.map((message) => this.#show(message));
  }

  async providers(): Promise<string> {
    const { payments, charges, refunds } = await this.#look(this.#seen);
    const rows = payments.map(({ id, path, to, cents }) => [
      id,
      path,
      to,
      `$${toDecimal({ currency: 'USD', minor: cents })}`,
    ]);
    return [
      `The bank has acted ${payments.length === 1 ? 'once' : `${payments.length} times`}.`,
      table(rows),
      `Stripe: ${charges} charged, ${refunds} refunded.`,
    ]
      .filter(Boolean)
      .join('\n');
  }

  async evidence(limit: number): Promise<string> {
    const { items } = await request<Page<EvidenceRecord>>(this.#dev.api, '/v1/evidence?order=desc');
    const row = ({ command_id, type, data }: EvidenceRecord): string[] => [
      command_id ?? '-',
      type,
      plainText(data.decision ?? data.reason),
      plainText(data.via),
    ];
    const decisions = items.filter(({ type }) => type !== 'reply.queued');
    return table(decisions.slice(0, limit).map(row).reverse());
  }

  #look(from: number): Promise<SimulatorState> {
    return request<SimulatorState>(this.#dev.api, SIMULATOR, {
      do: 'look',
      from,
    } satisfies SimulatorAction);
  }

  #show(message: Sent): string {
    const to = `+${message.to}`;
    const choices = [...message.buttons, ...message.rows].map(({ title }, index) =>
      styled('cyan', `[/${index + 1} ${title}]`),
    );
    if (choices.length > 0) this.#lastChoices.set(to, message);
    const reader = Object.entries(this.#dev.people).find(([, phone]) => phone === to)?.[0] ?? to;
    const plain = message.template
      ? `(template ${message.template.name})\n${message.text}`
      : message.text;
    const marked = plain.replace(/\*([^*\n]+)\*/g, (_, bold: string) => styled('bold', bold));
    const { isTTY, columns } = process.stdout;
    const text =
      isTTY && columns > 2 * MARGIN.length ? wrapped(marked, columns - MARGIN.length) : marked;
    const { medium, link } = message;
    const parts = [
      to !== this.#phone && styled('dim', `to ${reader}:`),
      medium && styled('dim', `(${medium.filename ?? medium.type}: ${medium.url})`),
      text,
      link && `${styled('cyan', `[${link.label} ↗]`)} ${link.url}`,
      message.asksLocation && styled('cyan', '[Send location: /pin <lat>, <long>]'),
      choices.join(message.rows.length > 0 ? '\n' : ' '),
    ];
    return parts.filter(Boolean).join('\n').replace(/^/gm, MARGIN).replace(/ +$/gm, '');
  }
}
