// A tenant's number and providers as a request gives them, and what a change keeps of the old ones.
import { z } from 'zod';
import type { Engine } from '../../../engine/command/work.ts';
import {
  callbackProblems,
  PROVIDER_SETTINGS,
  type ProviderSettings,
} from '../../../protocol/provider/settings.ts';
import { CODE } from '../../../protocol/reasons.ts';
import { HTTP_URL } from '../../input.ts';
import { Problem } from '../../problem.ts';

const SECRET = z.string().regex(/^[!-~]{1,4096}$/, 'paste the token alone');
export const PROVIDER_NAME = z.string().regex(CODE, 'use lower-case letters, digits and _');
export const PROVIDER = PROVIDER_SETTINGS.extend({ url: HTTP_URL, token: SECRET.optional() });

export const PROVIDER_CHANGE = z.strictObject({
  ...Object.fromEntries(
    Object.entries(PROVIDER.shape).map(([name, one]) => [name, one.nullable()]),
  ),
  url: HTTP_URL,
});
type ProviderChange = Pick<ProviderSettings, 'url'> & {
  readonly [Field in keyof ProviderSettings]?: ProviderSettings[Field] | null;
};
export const WHATSAPP = z.strictObject({
  phone_number_id: z.string().regex(/^\d{1,32}$/, "write the digits of the number's id at Meta"),
  access_token: SECRET,
  app_secret: SECRET.nullish().describe(
    "Of the tenant's own Meta app. Without it, or with null, the service's app secret signs its webhooks",
  ),
  previous_app_secret: SECRET.nullish().describe(
    'Accepted beside `app_secret`, until null removes it',
  ),
  notice_template: z.string().max(512).optional(),
  business_account_id: z
    .string()
    .regex(/^\d{1,32}$/, "write the digits of the account's id at Meta")
    .optional()
    .describe('With it, only webhooks about the templates of this account raise an alert'),
});

/** A setting that is left out stays, but no credential is sent to a host that it was not given for. */
export function withKept(
  given: ProviderChange,
  before: ProviderSettings | undefined,
): ProviderSettings {
  const staysAt = (field: 'url' | 'token_endpoint'): boolean => {
    const [from, to] = [before?.[field], given[field]];
    return !to || (from !== undefined && new URL(from).origin === new URL(to).origin);
  };
  const kept = staysAt('url') && staysAt('token_endpoint') ? before : undefined;
  // The old pair would outrank a new bearer token, and an OAuth client's is for its endpoint alone.
  const isBearer = given.token && !{ ...kept, ...given }.token_header;
  const dropsPair = isBearer || (given.token_endpoint === null && kept?.token_endpoint);
  const settings = {
    ...kept,
    ...(dropsPair && !given.basic && { basic: null, token_endpoint: null }),
    ...given,
    ...(given.options && { options: { ...kept?.options, ...given.options } }),
  };
  const present = Object.entries(settings).filter(([, value]) => value !== null);
  return Object.fromEntries(present) as ProviderSettings;
}

type AppSecrets = Record<'app_secret' | 'previous_app_secret', string | undefined>;

/** One that is left out stays, and the previous one goes when the tenant's own is removed. */
export function appSecretsAfter(
  given: Pick<z.output<typeof WHATSAPP>, keyof AppSecrets>,
  before: Partial<AppSecrets> = {},
): AppSecrets {
  const { app_secret: current, previous_app_secret: previous } = { ...before, ...given };
  if (!current && given.previous_app_secret)
    throw new Problem(400, 'invalid_request', 'whatsapp.previous_app_secret: needs app_secret');
  return {
    app_secret: current ?? undefined,
    previous_app_secret: (current && previous) ?? undefined,
  };
}

export function checkCallbacks(
  { callbackSchemes }: Engine,
  providers: readonly (readonly [string, ProviderSettings])[],
): void {
  const details = providers.flatMap(([name, provider]) =>
    callbackProblems(provider, [...callbackSchemes.keys()]).map(
      ([field, message]) => `providers.${name}.${field}: ${message}`,
    ),
  );
  if (details.length > 0) throw new Problem(400, 'invalid_request', details.join('; '));
}
