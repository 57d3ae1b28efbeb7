// Every setting, with its default and what to write if it is wrong.
import { z } from 'zod';
import type { ProviderSettings } from '../../protocol/provider/settings.ts';
import { internationalPhone } from '../../registry/args/types/phone.ts';
import { CONNECTIONS } from '../../store/connection/pool-size.ts';
import { DAY, isTimeZone, MINUTE, parseDuration } from '../../values/time.ts';
import { KAFKA_SETTINGS } from './kafka.ts';

/** A setting that `read` turns into its value, or into `undefined` if it needs the fix. */
function setting<T>(read: (text: string) => T | undefined, fix: string): z.ZodType<T, string> {
  return z.string().transform((text, context) => {
    const value = read(text);
    if (value !== undefined) return value;
    context.addIssue(fix);
    return z.NEVER;
  });
}

const between = (least: number, most: number): z.ZodType<number, string> =>
  setting(
    (text) => (/^\d+$/.test(text) && +text >= least && +text <= most ? +text : undefined),
    `write a whole number from ${least} to ${most}`,
  );
const fromMeta = (where: string): z.ZodString => z.string(`is missing; ${where}`);
const duration = setting(parseDuration, 'write a duration such as 30s, 10m or 24h');
const url = z.url({
  protocol: /^https?$/,
  error: 'write an address that starts with http:// or https://',
});
/** It travels in a header, where a line break or a pasted quotation mark would fail every call. */
const token = (text = z.string()): z.ZodString =>
  text.regex(
    /^[!-~]+$/,
    'paste the token alone, with no spaces, line breaks or non-ASCII characters',
  );
/** Sign-in links lead there, so it must be encrypted unless it is this machine. */
function publicUrl(text: string): string | undefined {
  if (!URL.canParse(text) || /[?#@]/.test(text)) return undefined;
  const { protocol, hostname, href } = new URL(text);
  const isLocal = protocol === 'http:' && ['127.0.0.1', 'localhost', '[::1]'].includes(hostname);
  return protocol === 'https:' || isLocal ? href.replace(/(\/console)?\/*$/, '') : undefined;
}
export const RANDOM = 'generate one with: openssl rand -hex 32';
/** A second `@host/` follows where the first host ends. `pg` would look up, and print, part of the password. */
const CUT_PASSWORD = /^[a-z]+:\/\/[^/?#:]*:[^/?#]*[/?#][^=]*@[\w.-]+(?::\d+)?\//;

export const SETTINGS = z.object({
  HOST: z.string().default('127.0.0.1'),
  PORT: between(0, 65_535).default(3000),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'write postgresql://user:password@host:5432/database')
    .refine((url) => !CUT_PASSWORD.test(url), "write its password's #, / and ? as %23, %2F and %3F")
    .optional(),
  ONCEWARD_DATABASE_CONNECTIONS: between(CONNECTIONS.least, CONNECTIONS.most).default(
    CONNECTIONS.usual,
  ),
  ONCEWARD_DATA_DIR: z.string().default('.onceward'),
  ONCEWARD_POSTGRES_BIN: z.string().optional(),
  ONCEWARD_SECRET: z.string().min(32, `needs 32 characters or more; ${RANDOM}`).optional(),
  ONCEWARD_PREVIOUS_SECRET: z
    .string()
    .min(32, 'needs 32 characters or more; give the whole secret that is being replaced')
    .optional(),
  ONCEWARD_ADMIN_TOKEN: z
    .string()
    .regex(/^[!-~]{16,}$/, `needs 16 ASCII characters or more, and no spaces; ${RANDOM}`)
    .optional(),
  ONCEWARD_ADMIN_PHONE: setting(
    internationalPhone,
    'write the number with its country code, such as +12025550123',
  ).optional(),
  ONCEWARD_REGISTRY: z.string().default('registry'),
  ONCEWARD_HANDLERS: z.string().optional(),
  ONCEWARD_CONFIRM_TTL: duration.prefault('5m'),
  ONCEWARD_APPROVAL_TTL: duration.prefault('4h'),
  ONCEWARD_PUBLIC_URL: setting(
    publicUrl,
    'write the https:// address at which browsers reach Onceward, such as https://ops.example.com',
  ).optional(),
  ONCEWARD_SESSION_TTL: duration.refine((ms) => ms <= 7 * DAY, 'write at most 7d').prefault('8h'),
  ONCEWARD_KEEP_REPLIES: duration.prefault('90d'),
  ONCEWARD_RATE_LIMIT: between(1, 1_000_000_000).default(60),
  ONCEWARD_HANDLER_WAIT: duration
    .refine((ms) => ms <= MINUTE, 'write at most 60s, since a caller waits for the answer')
    .prefault('10s'),
  ONCEWARD_PROVIDER_CALLS: between(1, 10_000).default(500),
  ONCEWARD_META_SENDS: between(1, 10_000).default(500),
  ONCEWARD_TIME_ZONE: z
    .string()
    .refine(isTimeZone, 'write an IANA name such as America/Sao_Paulo')
    .default('UTC'),
  ONCEWARD_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], 'use debug, info, warn, error or silent')
    .default('info'),
  ONCEWARD_MODEL_URL: url.optional(),
  ONCEWARD_MODEL_NAME: z.string().optional(),
  ONCEWARD_MODEL_KEY: token().optional(),
  ONCEWARD_MODEL_TIMEOUT: duration
    .refine((ms) => ms <= MINUTE, 'write at most 60s, since a person waits for the reply')
    .prefault('5s'),
  ONCEWARD_MODEL_CALLS: between(1, 500).default(4),
  ONCEWARD_VOICE_URL: url.optional(),
  ONCEWARD_VOICE_NAME: z.string().default('whisper-1'),
  ONCEWARD_VOICE_KEY: token().optional(),
  ONCEWARD_VOICE_TIMEOUT: duration
    .refine((ms) => ms <= MINUTE, 'write at most 60s, since a person waits for the reply')
    .prefault('20s'),
  ONCEWARD_VOICE_CALLS: between(1, 500).default(8),
  ONCEWARD_VOICE_RATE: between(1, 10_000).default(30),
  ONCEWARD_TYPING: z.enum(['on', 'off'], 'use on or off').default('on'),
  ...KAFKA_SETTINGS.shape,
  WHATSAPP_APP_SECRET: fromMeta("copy it from your Meta app's basic settings"),
  WHATSAPP_PREVIOUS_APP_SECRET: z.string().optional(),
  WHATSAPP_VERIFY_TOKEN: fromMeta('choose any text, and give Meta the same one for the webhook'),
  WHATSAPP_ACCESS_TOKEN: token(fromMeta('use the access token of a Meta system user')),
  WHATSAPP_PHONE_NUMBER_ID: fromMeta(
    "use the phone number id from Meta's dashboard, not the phone number",
  ).regex(/^\d+$/, "write the phone number id from Meta's dashboard, in digits only"),
  WHATSAPP_API_URL: url.default('https://graph.facebook.com'),
  WHATSAPP_API_VERSION: z
    .string()
    .regex(/^v\d+\.\d+$/, 'write a version such as v26.0')
    .default('v26.0'),
  WHATSAPP_BUSINESS_ACCOUNT_ID: z
    .string()
    .regex(/^\d+$/, "write the WhatsApp Business Account's id, in digits only")
    .optional(),
  WHATSAPP_NOTICE_TEMPLATE: z.string().optional(),
  STRIPE_SECRET_KEY: token().optional(),
  STRIPE_WEBHOOK_SECRET: token().optional(),
  STRIPE_API_URL: url.default('https://api.stripe.com'),
});

export type Settings = z.output<typeof SETTINGS> & {
  readonly providers: ReadonlyMap<string, ProviderSettings>;
};

/** The names of all settings but the providers'. */
export const SETTING_NAMES: readonly string[] = Object.keys(SETTINGS.shape);

export const CLIENT = z.object({
  ONCEWARD_URL: url.optional(),
  ONCEWARD_TOKEN: token().optional(),
});

/** Those, and the settings of the subcommands that call the API. */
export const KNOWN_NAMES: readonly string[] = [
  ...SETTING_NAMES,
  ...Object.keys(CLIENT.shape),
  'TENANT_ACCESS_TOKEN',
  'TENANT_APP_SECRET',
  'TENANT_PREVIOUS_APP_SECRET',
];
