// Where a provider is, and how we and it know each other. Only the operator sets these, in the
// environment or through the tenants' API, and they never enter a registry.
import { z } from 'zod';
import { CODE } from '../reasons.ts';

const address = z.url({
  protocol: /^https?$/,
  error: 'write an address that starts with http:// or https://',
});

/** It may travel in a header, where a line break or a pasted quotation mark would fail every call. */
const secret = z
  .string()
  .regex(/^[!-~]+$/, 'paste the token alone, with no spaces, line breaks or non-ASCII characters')
  .max(16_384, 'is at most 16384 characters');

const headerName = z.string().regex(/^[\w-]{1,64}$/, "write a header's name, such as X-Api-Key");

/** Each field is also the setting `PROVIDER_<NAME>_<FIELD>`. */
export const PROVIDER_SETTINGS = z.strictObject({
  url: address,
  token: secret.optional().describe('Sent as a bearer token, or else in `token_header`'),
  token_header: headerName.optional().describe('The header that carries `token` as it is'),
  basic: z
    .string()
    .regex(/^[^:\p{Cc}]{1,4096}:\P{Cc}{0,4096}$/u, 'write user:password; the password may be empty')
    .optional()
    .describe("For Basic authentication. With `token_endpoint`, the OAuth client's id and secret"),
  token_endpoint: address.optional().describe('Where OAuth client credentials buy a token'),
  oauth_style: z
    .enum(['basic', 'body', 'get'], 'use basic, body or get')
    .optional()
    .describe('How `token_endpoint` takes the credentials. Default `basic`'),
  oauth_scope: z.string().max(1024).optional(),
  callback_secret: secret.optional().describe("The key of its callbacks' signatures"),
  callback_header: headerName
    .optional()
    .describe("The header that carries a callback's HMAC or token"),
  callback_algorithm: z.enum(['sha256', 'sha512'], 'use sha256 or sha512').optional(),
  callback_encoding: z.enum(['hex', 'base64'], 'use hex or base64').optional(),
  callback_scheme: z
    .string()
    .regex(CODE, 'write stripe, hmac, token, or the name of a scheme in your handlers')
    .optional()
    .describe('`stripe`, `hmac`, `token`, or a scheme of the handlers. Default `hmac`'),
  callback_path: z
    .string()
    .regex(/^[\w-]{24,128}$/, 'write 24 to 128 letters, digits, - or _: openssl rand -hex 16')
    .optional()
    .describe('The secret last part of the address of callbacks that have no signature'),
  options: z
    .record(z.string().regex(CODE, 'use lower-case letters, digits and _'), z.string().max(4096))
    .refine((options) => Object.keys(options).length <= 32, 'has at most 32 options')
    .optional()
    .describe('Anything else that an operation needs. The settings are `…_OPTION_<KEY>`'),
});

export type ProviderSettings = Readonly<z.output<typeof PROVIDER_SETTINGS>>;

export const BUILT_IN_SCHEMES = ['stripe', 'hmac', 'token'] as const;
export type BuiltInScheme = (typeof BUILT_IN_SCHEMES)[number];

const OF_A_SCHEME = [
  'callback_secret',
  'callback_header',
  'callback_algorithm',
  'callback_encoding',
] as const;
type SchemeField = (typeof OF_A_SCHEME)[number];

const FIELDS_OF: Record<BuiltInScheme, Partial<Record<SchemeField, 'required' | 'optional'>>> = {
  stripe: { callback_secret: 'required' },
  token: { callback_secret: 'required', callback_header: 'required' },
  hmac: {
    callback_secret: 'required',
    callback_header: 'required',
    callback_algorithm: 'optional',
    callback_encoding: 'optional',
  },
};

export type SettingProblem = readonly [field: keyof ProviderSettings, message: string];

export function isBuiltInScheme(name: string): name is BuiltInScheme {
  return BUILT_IN_SCHEMES.some((builtIn) => builtIn === name);
}

/** `undefined` if callbacks carry nothing that we check. */
export function schemeNameOf(provider: ProviderSettings): string | undefined {
  const isImplied = OF_A_SCHEME.some((field) => provider[field] !== undefined);
  return provider.callback_scheme ?? (isImplied ? 'hmac' : undefined);
}

export function takesCallbacks(provider: ProviderSettings): boolean {
  return schemeNameOf(provider) !== undefined || provider.callback_path !== undefined;
}

/** A scheme of the handlers may sign the body or not, and says which for each callback. */
export function maySignCallbacks(provider: ProviderSettings): boolean {
  const name = schemeNameOf(provider);
  return name !== undefined && name !== 'token';
}

/** Callback settings that do not fit together. Without `ownSchemes`, any name of a scheme passes. */
export function callbackProblems(
  provider: ProviderSettings,
  ownSchemes?: readonly string[],
): SettingProblem[] {
  const name = schemeNameOf(provider);
  if (name === undefined) return [];
  if (!isBuiltInScheme(name)) {
    if (!ownSchemes || ownSchemes.includes(name)) return [];
    const known = [...BUILT_IN_SCHEMES, ...ownSchemes].join(', ');
    const fix = `use one of ${known}, or add it to callbackSchemes in the handlers`;
    return [['callback_scheme', `there is no scheme ${name}; ${fix}`]];
  }
  const scheme = `the callback scheme ${name}${provider.callback_scheme ? '' : ', which is the default'}`;
  return OF_A_SCHEME.flatMap((field): SettingProblem[] => {
    const use = FIELDS_OF[name][field];
    if (provider[field] === undefined)
      return use === 'required' ? [[field, `is required by ${scheme}`]] : [];
    return use ? [] : [[field, `is not used by ${scheme}; leave it out`]];
  });
}
