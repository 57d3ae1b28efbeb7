import { clearLine, createInterface, cursorTo } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { loadEnvironment } from '../../app/environment.ts';
import { readLocalSettings } from '../../app/settings/read.ts';
import { readDevAddress, type DevAddress } from '../shared/dev-address.ts';
import { TerminalChat, styled } from './chat/terminal-chat.ts';

const POLL_MS = 60;
/** How long a line waits for its reply before the next may be typed. Later ones still show. */
const WAIT_MS = 1500;
const NO_REPLY =
  'No reply yet. Staff may have this chat, a provider may be slow, or you may have hit a rate limit:\nafter a burst, the simulated Meta delivers only one message every 6 seconds.';

function guide({ people, shop }: DevAddress): string {
  return [
    'You are chatting as a simulated phone. Besides messages, you can type:',
    '  /1, /2, …    press a button',
    `  /as <who>    switch to another person: ${Object.keys(people).join(', ')}, or any +number`,
    '  /voice <…>   send these words as a voice note',
    '  /file <path> [caption]       send a photo or a document',
    '  /pin <lat>, <long> [name]    send a location',
    '  /cart 2 <id> 4.00, 1 <id> …  send a cart, with a unit price for each item',
    '  /staff <…>   answer this person as staff, until /back',
    '  /app <…>     write to this person from the WhatsApp Business app',
    '  /redeliver   have Meta deliver the last webhook again',
    "  /lose        the bank's next payment goes through, but its answer is lost",
    '  /bank        show the payments that the simulated bank and Stripe have made',
    '  /evidence    show the newest evidence records',
    '  /quit',
    shop
      ? 'Try: order 2 espresso, then /1, then /redeliver, then order 2 espresso again.'
      : 'Try: help',
  ].join('\n');
}

function printRemark(text: string): void {
  console.log(`${styled('dim', text.replace(/^/gm, '  '))}\n`);
}

function switchPerson(chat: TerminalChat, { people }: DevAddress, typed: string): string {
  const number = typed.replace(/[\s().-]/g, '');
  const person = /^\+\d{5,15}$/.test(number)
    ? number
    : Object.keys(people).find((role) => role.toLowerCase() === typed.toLowerCase());
  if (!person)
    return `Choose one of ${Object.keys(people).join(', ')}, or a number such as +12025550199.`;
  chat.person = person;
  return `You are ${people[person] ?? person}.`;
}

/** Carries out a line. Resolves to what to print, or to nothing if a reply is to be expected. */
async function runLine(
  chat: TerminalChat,
  dev: DevAddress,
  line: string,
): Promise<string | undefined> {
  const [word = '', ...rest] = line.split(/\s+/);
  switch (word.toLowerCase()) {
    case '/?':
      return guide(dev);
    case '/as':
      return switchPerson(chat, dev, rest.join(' '));
    case '/voice':
      await chat.say(rest.join(' '), 'speak');
      return undefined;
    case '/file':
      return chat.sendFile(line.slice(word.length).trim());
    case '/pin':
      return chat.attach({ do: 'send_location', text: rest.join(' ') });
    case '/cart':
      return chat.attach({ do: 'send_cart', text: rest.join(' ') });
    case '/staff':
      if (rest.length === 0) return 'Write the answer after /staff.';
      return (await chat.asStaff(rest.join(' '))) ? undefined : 'Send a message first.';
    case '/back':
      return (await chat.asStaff()) ? undefined : 'Send a message first.';
    case '/app':
      await chat.say(rest.join(' '), 'echo');
      return 'Sent. The bot now leaves free text alone, until /back.';
    case '/redeliver': {
      const status = await chat.perform({ do: 'redeliver' });
      if (status === null) return 'Send a message first.';
      await sleep(300);
      return `Delivered again, and answered with ${status}. The newest evidence:\n${await chat.evidence(1)}`;
    }
    case '/lose':
      await chat.perform({ do: 'lose_answer' });
      return "The bank's next answer will be lost.";
    case '/bank':
      return chat.providers();
    case '/evidence':
      return chat.evidence(15);
    default:
      if (/^\/\d+$/.test(line))
        return (await chat.press(Number(line.slice(1)))) ? undefined : 'There is no such button.';
      await chat.say(line);
      return undefined;
  }
}

/** Resolves when the person leaves, or the input ends. */
export async function runChat(dev: DevAddress): Promise<void> {
  const { stdin: input, stdout: output } = process;
  const chat = new TerminalChat(dev);
  await chat.newMessages();
  console.log(`\n${guide(dev)}\n`);

  const terminal = createInterface({ input, output });
  let typing = false;
  let closed = false;
  terminal.on('close', () => (closed = true));
  const prompt = (): void => {
    terminal.setPrompt(`${chat.person}> `);
    if (input.isTTY && !closed) terminal.prompt(true);
    typing = true;
  };
  const showNewMessages = async (): Promise<boolean> => {
    const messages = await chat.newMessages();
    if (messages.length > 0 && typing && output.isTTY) clearLine(output, 0, () => undefined);
    if (messages.length > 0 && output.isTTY) cursorTo(output, 0);
    for (const message of messages) console.log(`${message}\n`);
    if (messages.length > 0 && typing) prompt();
    return messages.length > 0;
  };
  const showReply = async (): Promise<boolean> => {
    for (let waited = 0; waited < WAIT_MS; waited += POLL_MS) {
      if (await showNewMessages()) return true;
      await sleep(POLL_MS);
    }
    return false;
  };
  // A failure here shows when the next line is sent.
  const poll = setInterval(
    () => void (typing && showNewMessages().catch(() => undefined)),
    4 * POLL_MS,
  );

  try {
    prompt();
    for await (const typed of terminal) {
      typing = false;
      const line = typed.trim();
      if (!input.isTTY) console.log(`${chat.person}> ${line}`);
      if (/^\/(quit|exit)$/i.test(line)) break;
      const remark = line ? await runLine(chat, dev, line) : '';
      if (remark) printRemark(remark);
      if (remark === undefined && !(await showReply())) printRemark(NO_REPLY);
      prompt();
    }
  } finally {
    clearInterval(poll);
    terminal.close();
  }
}

export function define(program: Command): void {
  program
    .command('chat')
    .description('chat with the `onceward dev` that is running in this folder')
    .addHelpText('after', "\nExample: echo 'products' | onceward chat")
    .action(() => runChat(readDevAddress(readLocalSettings(loadEnvironment()).ONCEWARD_DATA_DIR)));
}
