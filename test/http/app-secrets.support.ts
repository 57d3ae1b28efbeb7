import { signedPost, webhookBody } from '../../src/simulator/meta/webhook.ts';
import { SECOND } from '../../src/values/time.ts';
import { type World } from '../support/world.ts';

export const [OURS, ACME, PHONE] = ['100200300', '400500600', '12025551234'];

export const post = async (world: World, body: object, secret: string) =>
  (await fetch(`${world.url()}/webhooks/whatsapp`, signedPost(body, secret))).status;
export const message = (number: string, body = 'help') =>
  webhookBody(number, 'messages', {
    messages: [{ id: crypto.randomUUID(), from: PHONE, type: 'text', text: { body } }],
  });

export async function change(world: World, whatsapp: object) {
  const answer = await world.write('/v1/tenants/acme', { whatsapp }, {}, 'PUT');
  await world.pass(2 * SECOND);
  return answer;
}
