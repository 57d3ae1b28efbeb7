import type { Options } from './world.ts';
import { startWorld } from './world.ts';

export const texts = (replies: readonly { text: string }[]) => replies.map(({ text }) => text);

/** Ana, a nurse who is told in chat, and Joy at the console. `commands` is a YAML list. */
export async function startDesk({
  commands = '[]',
  ...options
}: Options & { commands?: string } = {}) {
  const desk = `
roles: { nurse: [conversations:answer] }
takeover: { console_url: 'https://bot.example.com/console/' }
notifications: { ready: { text: 'Order {order} is ready.' } }
commands: ${commands}`;
  const world = await startWorld({ ...options, files: { 'desk.yaml': desk } });
  const nurse = await world.personWith('nurse');
  await nurse.say('help');
  const ana = world.person({ phone: '+12025550177', name: 'Ana' });
  const headers = await world.token('joy', 'nurse');

  const pathOf = async (phone: string) =>
    `/v1/conversations/${(await world.api(`/v1/conversations?phone=${encodeURIComponent(phone)}`, { headers })).json.items[0].actor_id}`;
  return {
    world,
    ana,
    nurse,
    headers,
    pathOf,
    /** Ana writes. Resolves to the texts that she gets. */
    write: async (text: string) => texts(await ana.exchange(ana.compose(text))),
    thread: async (phone = ana.number) => (await world.api(await pathOf(phone), { headers })).json,
    async act(action: string, body = {}, phone = ana.number) {
      const answer = await world.write(`${await pathOf(phone)}/${action}`, body, headers);
      await world.settle();
      return answer;
    },
  };
}
