import type { Engine } from '../engine/command/work.ts';
import { phoneVariants } from '../values/phone-variants.ts';
import type { Sending } from '../whatsapp/cloud-api.ts';
import { NOT_ON_TEST_LIST, type MetaError } from '../whatsapp/errors.ts';
import type { Address } from '../whatsapp/inbound.ts';
import type { Reply } from '../whatsapp/reply.ts';
import type { Template } from '../whatsapp/template.ts';
import type { PhoneNumber } from './phone-numbers.ts';

/** From where a message goes, and to whom. */
export interface Route {
  readonly engine: Engine;
  readonly number: PhoneNumber;
  readonly to: Address;
  /** The ids that the log names if it is not sent. */
  readonly about: object;
  readonly callbackData: string;
}

export function errorOf(sending: Sending): MetaError | undefined {
  return sending.kind === 'refused' ? sending.error : undefined;
}

export async function send(
  { engine, number: { api }, to, about, callbackData }: Route,
  message: Reply | Template,
): Promise<Sending> {
  let sending = await api.send(to, message, callbackData);
  // A test number's list holds some numbers in another form than WhatsApp delivers them in.
  const [phone] =
    to.phone && errorOf(sending)?.code === NOT_ON_TEST_LIST ? phoneVariants(to.phone) : [];
  if (phone) sending = await api.send({ phone, user_id: null }, message, callbackData);
  if (sending.kind !== 'accepted') {
    const cause = sending.kind === 'refused' ? sending.error : { error: String(sending.error) };
    const what = 'template' in message ? 'template' : 'reply';
    engine.log.warn({ ...about, ...cause }, `A ${what} was not sent`);
  }
  return sending;
}
