// Plays a provider that calls back.
import { createHmac } from 'node:crypto';
import {
  schemeNameOf,
  takesCallbacks,
  type ProviderSettings,
} from '../protocol/provider/settings.ts';
import { SECOND } from '../values/time.ts';
import type { CallbackOptions } from './types.ts';

interface Sender {
  readonly name: string;
  readonly settings: ProviderSettings;
  readonly now: Date;
}

/** A scheme of the handlers' own gets none: only the test knows how it signs. */
function signatureOf({ settings, now }: Sender, body: string): Record<string, string> {
  const { callback_secret: secret = '', callback_header: header = '' } = settings;
  const { callback_algorithm: algorithm = 'sha256', callback_encoding: encoding = 'hex' } =
    settings;
  const hmac = (text: string): string =>
    createHmac(algorithm, secret).update(text).digest(encoding);
  const time = Math.floor(now.getTime() / SECOND);
  switch (schemeNameOf(settings)) {
    case 'hmac':
      return { [header]: hmac(body) };
    case 'token':
      return { [header]: secret };
    case 'stripe':
      return { 'stripe-signature': `t=${time},v1=${hmac(`${time}.${body}`)}` };
    default:
      return {};
  }
}

export function callbackUrl(url: string, name: string, settings: ProviderSettings): string {
  const secretPath = settings.callback_path ? `/${settings.callback_path}` : '';
  return `${url}/webhooks/providers/${name}${secretPath}`;
}

/** Throws unless the service takes it. */
export async function sendCallback(
  url: string,
  sender: Sender,
  content: unknown,
  { headers: more = {}, query = {} }: CallbackOptions,
): Promise<void> {
  const { name, settings } = sender;
  if (!takesCallbacks(settings)) {
    const prefix = `PROVIDER_${name.toUpperCase()}_CALLBACK`;
    throw new Error(
      `${name} takes no callbacks; add ${prefix}_SECRET and ${prefix}_HEADER to the testbed's settings`,
    );
  }
  const isForm = content instanceof URLSearchParams;
  const body = isForm || typeof content === 'string' ? String(content) : JSON.stringify(content);
  const headers = new Headers({
    'content-type': isForm ? 'application/x-www-form-urlencoded' : 'application/json',
    ...signatureOf(sender, body),
  });
  for (const [header, value] of Object.entries(more)) headers.set(header, value);
  const address = new URL(callbackUrl(url, name, settings));
  address.search = String(new URLSearchParams(query));

  const response = await fetch(address, { method: 'POST', headers, body });
  const answer = await response.text();
  if (!response.ok) throw new Error(`The callback was answered ${response.status}: ${answer}`);
}
