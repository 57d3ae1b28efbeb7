import { z } from 'zod';
import type { VoiceSettings } from '../inbox/voice-notes.ts';
import type { ModelSettings } from '../language-model/completion.ts';
import type { ProviderSettings } from '../protocol/provider/settings.ts';
import { internationalPhone } from '../registry/args/types/phone.ts';
import { CONNECTIONS } from '../store/connection/pool-size.ts';
import { ExplainedError } from '../store/explained-error.ts';
import { DAY, isTimeZone, MINUTE, parseDuration } from '../values/time.ts';
import { KAFKA_SETTINGS, kafkaProblems } from './kafka-settings.ts';
import { isProviderSetting, readProviders } from './provider-settings.ts';
import { withFiles, type Environment, type Given } from './setting-files.ts';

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
const RANDOM = 'generate one with: openssl rand -hex 32';
/** A second `@host/` follows where the first host ends. `pg` would look up, and print, part of the password. */
const CUT_PASSWORD = /^[a-z]+:\/\/[^/?#:]*:[^/?#]*[/?#][^=]*@[\w.-]+(?::\d+)?\//;

const SETTINGS = z.object({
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

const CLIENT = z.object({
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

/** Whether `<name>_FILE` gives this setting. `HOST_FILE` and `PORT_FILE` may be another program's. */
export function canHaveFile(name: string): boolean {
  if (KNOWN_NAMES.includes(`${name}_FILE`) || !name.includes('_')) return false;
  return KNOWN_NAMES.includes(name) || isProviderSetting(name.replace(/^TENANT_/, ''));
}

function given(environment: Environment): Given {
  return withFiles(environment, canHaveFile);
}

function problemsWith(prefix: string, { problems }: Given): string[] {
  return [...problems].flatMap(([name, problem]) => (name.startsWith(prefix) ? problem : []));
}

/** The file of a setting that `schema` does not have may well be missing on this machine. */
function parse<Schema extends z.ZodObject>(
  schema: Schema,
  { values, problems: ofFiles }: Given,
  others: readonly string[] = [],
): z.output<Schema> {
  const result = schema.safeParse(values);
  const problems = [
    ...Object.keys(schema.shape).flatMap((name) => ofFiles.get(name) ?? []),
    ...others,
  ];
  if (result.success && problems.length === 0) return result.data;
  const all = [
    ...(result.error?.issues ?? [])
      .filter(({ path }) => !ofFiles.has(String(path[0])))
      .map(({ path, message }) => `${path.join('.')}: ${message}`),
    ...problems,
  ];
  throw new ExplainedError(
    ['These settings are missing or invalid. Set them in the environment or in .env:', ...all].join(
      '\n  ',
    ),
  );
}

export type ValidSettings = Partial<Settings> & Pick<Settings, 'providers'>;

function validOf(values: Readonly<Record<string, string>>): Partial<Settings> {
  return Object.fromEntries(
    Object.entries(SETTINGS.shape).map(([name, schema]) => [
      name,
      schema.safeParse(values[name]).data,
    ]),
  );
}

function stripeOf(settings: Partial<Settings>): ProviderSettings | undefined {
  const { STRIPE_API_URL: url, STRIPE_SECRET_KEY: token, STRIPE_WEBHOOK_SECRET: secret } = settings;
  if (!url || !token) return undefined;
  return { url, token, ...(secret && { callback_scheme: 'stripe', callback_secret: secret }) };
}

/** The language model, if one is set. */
export function modelOf(settings: Partial<Settings>): ModelSettings | undefined {
  const { ONCEWARD_MODEL_URL: url, ONCEWARD_MODEL_NAME: name, ONCEWARD_MODEL_KEY: key } = settings;
  const { ONCEWARD_MODEL_TIMEOUT: timeoutMs, ONCEWARD_MODEL_CALLS: callsAtOnce } = settings;
  if (!url || !name || !timeoutMs || !callsAtOnce) return undefined;
  return { url, name, key, timeoutMs, callsAtOnce };
}

/** The endpoint that transcribes voice notes, if one is set. */
export function voiceOf(settings: Partial<Settings>): VoiceSettings | undefined {
  const { ONCEWARD_VOICE_URL: url, ONCEWARD_VOICE_NAME: name, ONCEWARD_VOICE_KEY: key } = settings;
  const { ONCEWARD_VOICE_TIMEOUT: timeoutMs, ONCEWARD_VOICE_CALLS: callsAtOnce } = settings;
  const { ONCEWARD_VOICE_RATE: notesAnHour } = settings;
  if (!url || !name || !timeoutMs || !callsAtOnce || !notesAnHour) return undefined;
  return { url, name, key, timeoutMs, callsAtOnce, notesAnHour };
}

/** The settings that are valid. Invalid ones are left out. */
export function validSettings(environment: Environment): ValidSettings {
  const { values } = given(environment);
  const valid = validOf(values);
  return { ...valid, providers: readProviders(values, stripeOf(valid)).providers };
}

/** Throws one error that names every missing or bad setting. */
export function readSettings(environment: Environment): Settings {
  const all = given(environment);
  const { values } = all;
  const problems = problemsWith('PROVIDER_', all);
  for (const name of ['ONCEWARD_SECRET', 'ONCEWARD_ADMIN_TOKEN']) {
    if (values.DATABASE_URL && !values[name] && !all.problems.has(name))
      problems.push(`${name}: is required with DATABASE_URL; ${RANDOM}`);
  }
  if (values.ONCEWARD_MODEL_URL && !values.ONCEWARD_MODEL_NAME)
    problems.push("ONCEWARD_MODEL_NAME: is required with ONCEWARD_MODEL_URL; write the model's id");
  problems.push(...kafkaProblems(values));
  const { providers, problems: ofProviders } = readProviders(values, stripeOf(validOf(values)));
  return { ...parse(SETTINGS, all, [...problems, ...ofProviders]), providers };
}

const ROTATION = SETTINGS.pick({
  DATABASE_URL: true,
  ONCEWARD_DATA_DIR: true,
  ONCEWARD_POSTGRES_BIN: true,
  ONCEWARD_SECRET: true,
  ONCEWARD_PREVIOUS_SECRET: true,
});
export type RotationSettings = z.output<typeof ROTATION>;

/** What `onceward secret rotate` needs. */
export function readRotationSettings(environment: Environment): RotationSettings {
  const settings = parse(ROTATION, given(environment));
  if (!settings.ONCEWARD_SECRET && (settings.DATABASE_URL ?? settings.ONCEWARD_PREVIOUS_SECRET))
    throw new ExplainedError(`Set ONCEWARD_SECRET to the new secret; ${RANDOM}`);
  return settings;
}

const LOCAL = SETTINGS.pick({
  HOST: true,
  PORT: true,
  ONCEWARD_DATA_DIR: true,
  ONCEWARD_REGISTRY: true,
  ONCEWARD_HANDLERS: true,
});

/** Where the API is, and the caller's own token or else the operator's. */
export function readClientSettings(environment: Environment): z.output<typeof CLIENT> {
  const all = given(environment);
  const client = parse(CLIENT, all);
  if (client.ONCEWARD_TOKEN) return client;
  const { ONCEWARD_ADMIN_TOKEN } = parse(SETTINGS.pick({ ONCEWARD_ADMIN_TOKEN: true }), all);
  return { ...client, ONCEWARD_TOKEN: ONCEWARD_ADMIN_TOKEN };
}

/** The credentials that `onceward tenants` is given, unchecked: the service checks them. */
export function readTenantSettings(environment: Environment): Readonly<Record<string, string>> {
  const all = given(environment);
  parse(z.object({}), all, problemsWith('TENANT_', all));
  return Object.fromEntries(
    Object.entries(all.values).filter(([name]) => name.startsWith('TENANT_')),
  );
}

/** The settings of the subcommands that do not run a server. */
export function readLocalSettings(environment: Environment): z.output<typeof LOCAL> {
  return parse(LOCAL, given(environment));
}

const MIGRATION = SETTINGS.pick({ DATABASE_URL: true, ONCEWARD_HANDLERS: true });

/** What `onceward migrate` needs, which is no secret of the service's. */
export function readMigrationSettings(environment: Environment): z.output<typeof MIGRATION> {
  return parse(MIGRATION, given(environment));
}
