// Meta and the providers. Only a GET is sent to each, after a request for an OAuth token if one is needed, so nothing moves.
import type { Settings } from '../../../app/settings/schema.ts';
import { exchangeAs } from '../../../effects/credentials.ts';
import type { Exchange } from '../../../effects/exchange.ts';
import type { Provider } from '../../../effects/provider.ts';
import { takesCallbacks } from '../../../protocol/provider/settings.ts';
import { settingFor } from '../../../registry/checks/command.ts';
import { parseJson, valueAt, type Json } from '../../../values/json.ts';
import { plainText } from '../../../values/template.ts';
import {
  failed,
  isUnencrypted,
  ok,
  skipped,
  TIMEOUT_MS,
  warning,
  type Verdict,
} from './finding.ts';

const NUMBER_FIELDS = 'display_phone_number,verified_name,status';

function ask(provider: Provider, path: string): Promise<Exchange> {
  const url = new URL(provider.url.replace(/\/+$/, '') + path);
  return exchangeAs(provider, { url, method: 'GET', headers: {} }, () => TIMEOUT_MS);
}

export async function get(
  provider: Provider,
  path: string,
): Promise<{ status: number; json: Json | undefined } | undefined> {
  const answer = await ask(provider, path);
  return answer.kind === 'answered'
    ? { status: answer.status, json: parseJson(answer.body) }
    : undefined;
}

function noAnswer(url: string, setting: string): Verdict {
  return failed(
    `There is no answer from ${new URL(url).origin}.`,
    `Check ${setting}, and that this machine may reach it.`,
  );
}

export async function checkMeta(settings: Partial<Settings>): Promise<Verdict> {
  const { WHATSAPP_API_URL: url, WHATSAPP_API_VERSION: version } = settings;
  const { WHATSAPP_ACCESS_TOKEN: token, WHATSAPP_PHONE_NUMBER_ID: id } = settings;
  if (!url || !version || !token || !id) return skipped('Fix the WHATSAPP_ settings first.');
  const answer = await get({ url, token }, `/${version}/${id}?fields=${NUMBER_FIELDS}`);
  if (!answer) return noAnswer(url, 'WHATSAPP_API_URL');

  const field = (...path: string[]): string => plainText(valueAt(answer.json, path));
  const [number, status, code] = [
    field('display_phone_number'),
    field('status'),
    field('error', 'code'),
  ];
  if (code === '190' || code === '0')
    return failed(
      'Meta refuses the token: it is wrong, expired or revoked.',
      "Set WHATSAPP_ACCESS_TOKEN to a system user's token. The token on Meta's API setup page soon expires.",
    );
  if (answer.status === 429 || answer.status >= 500)
    return failed(`Meta answered ${answer.status}.`, 'Try again in a while.');
  if (!number)
    return failed(
      `This token sees no number with the id ${id}${code && ` (Meta's error ${code})`}.`,
      "Set WHATSAPP_PHONE_NUMBER_ID to the number's id, not the account's. Give the system user access to that account, with the permissions whatsapp_business_messaging and whatsapp_business_management.",
    );
  return status && status !== 'CONNECTED'
    ? warning(
        `${number} is ${status}, and may not be able to send.`,
        'Register the number for the Cloud API, or check its status in WhatsApp Manager.',
      )
    : ok(`The token is good for ${number} (${field('verified_name')}).`);
}

async function checkStripe(stripe: Provider): Promise<Verdict> {
  const answer = await get(stripe, '/v1/refunds?limit=1');
  if (!answer) return noAnswer(stripe.url, 'STRIPE_API_URL');
  const accepted = `Stripe accepts the key${stripe.token?.includes('_test_') ? ', in test mode' : ''}.`;
  if (answer.status === 200 && takesCallbacks(stripe)) return ok(accepted);
  if (answer.status === 200)
    return warning(
      `${accepted} Without its webhooks, a paid link is noticed up to ten minutes late, and a dispute or a refund that fails is missed.`,
      "Add the endpoint /webhooks/providers/stripe in Stripe's dashboard, and set STRIPE_WEBHOOK_SECRET.",
    );
  return failed(
    `Stripe answered ${answer.status}.`,
    'Set STRIPE_SECRET_KEY to a secret key that may write PaymentIntents and refunds.',
  );
}

export async function checkProvider(name: string, provider: Provider): Promise<Verdict> {
  if (name === 'stripe') return checkStripe(provider);
  const [setting, { origin }] = [settingFor(name), new URL(provider.url)];
  const credential = setting.replace(
    /URL$/,
    provider.basic || provider.token_endpoint ? 'BASIC' : 'TOKEN',
  );
  const answer = await ask(provider, '/');
  if (answer.kind !== 'answered') {
    if (answer.reason === 'token_refused')
      return warning(
        `${origin} answers GET / with 401 to a new OAuth token.`,
        `Check ${credential}.`,
      );
    if (answer.reason !== 'no_token' && answer.reason !== 'credentials_refused')
      return noAnswer(provider.url, setting);
    return failed(
      'The token endpoint gives no OAuth token.',
      `Check ${credential}, and ${setting.replace(/URL$/, 'TOKEN_ENDPOINT')} with its _OAUTH_STYLE.`,
    );
  }
  if (answer.status === 401 || answer.status === 403)
    return warning(`${origin} answers GET / with ${answer.status}.`, `Check ${credential}.`);
  if (answer.status >= 500 || (answer.status >= 300 && answer.status < 400))
    return warning(
      `${origin} answers GET / with ${answer.status}.`,
      `Check ${setting}: a payment that got this answer would have an unknown outcome.`,
    );
  if ((provider.token ?? provider.basic) && isUnencrypted(provider.url))
    return warning('The provider token would be sent unencrypted.', `Use https:// in ${setting}.`);
  return ok(`${origin} answers. Run a real command to test its API.`);
}
