// Reads the settings that the service or a subcommand needs, and names all that are wrong.
import { z } from 'zod';
import type { VoiceSettings } from '../../inbox/voice-notes.ts';
import type { ModelSettings } from '../../language-model/completion.ts';
import type { ProviderSettings } from '../../protocol/provider/settings.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { withFiles, type Environment, type Given } from './files.ts';
import { kafkaProblems } from './kafka.ts';
import { isProviderSetting, readProviders } from './providers.ts';
import { CLIENT, KNOWN_NAMES, RANDOM, SETTINGS, type Settings } from './schema.ts';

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
  // A setting whose file has a problem is not missing as well.
  problems.push(...ofProviders.filter((line) => !all.problems.has(line.split(':', 1).join())));
  return { ...parse(SETTINGS, all, problems), providers };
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
