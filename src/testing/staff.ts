// The staff's side of a takeover, through the API that the console uses.
import { randomUUID } from 'node:crypto';
import type { Meta } from '../simulator/meta.ts';
import type { Person, Staff, ThreadMessage } from './types.ts';

interface Parts {
  readonly url: string;
  readonly adminToken: string;
  readonly meta: Meta;
  readonly settle: () => Promise<void>;
}

interface Listed {
  readonly items: { actor_id: string; phone: string | null; state: string }[];
}

export function staffOf({ url, adminToken, meta, settle }: Parts): Staff {
  async function call<T>(path: string, body?: object): Promise<T> {
    const response = await fetch(`${url}/v1/conversations${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${adminToken}`, 'idempotency-key': randomUUID() },
      body: body && JSON.stringify(body),
    });
    if (!response.ok)
      throw new Error(`The API answered ${response.status}: ${await response.text()}`);
    return (await response.json()) as T;
  }

  async function pathOf({ number }: Person): Promise<string> {
    const [found] = (await call<Listed>(`?phone=${encodeURIComponent(number)}`)).items;
    if (!found) throw new Error(`Nobody has the number ${number}`);
    return `/${found.actor_id}`;
  }

  async function act(person: Person, action: string, body: object = {}): Promise<void> {
    await call(`${await pathOf(person)}/${action}`, body);
    await settle();
  }

  return {
    conversations: async () =>
      (await call<Listed>('?limit=1000')).items.map(({ phone, state }) => ({ phone, state })),
    thread: async (person) =>
      (await call<{ messages: ThreadMessage[] }>(await pathOf(person))).messages,
    takeOver: (person) => act(person, 'take-over'),
    answer: (person, text) => act(person, 'messages', { text }),
    handBack: (person) => act(person, 'hand-back'),
    async answerInApp({ number }, text) {
      const phone = meta.phone({ phone: number });
      const status = await phone.deliver(phone.composeEcho(text));
      if (status !== 200) throw new Error(`The webhook answered ${status}`);
      await settle();
    },
  };
}
