import type { Command } from 'commander';
import { loadEnvironment, type Environment } from '../../app/environment.ts';
import { checkedSchemes, loadHandlers } from '../../app/handlers.ts';
import { RegistryFolder } from '../../app/registry-folder.ts';
import { kafkaOf } from '../../app/settings/kafka.ts';
import {
  modelOf,
  readSettings,
  validSettings,
  voiceOf,
  type ValidSettings,
} from '../../app/settings/read.ts';
import {
  schemeNameOf,
  takesCallbacks,
  type ProviderSettings,
} from '../../protocol/provider/settings.ts';
import { settingFor } from '../../registry/checks/command.ts';
import { trapNotices } from '../../registry/checks/notices.ts';
import { readFolder } from '../../registry/folder.ts';
import { buildRegistry } from '../../registry/registry.ts';
import { commandsOf } from '../shared/add-command.ts';
import { count, terminalSafe } from '../shared/output.ts';
import { checkDatabase } from './doctor/database.ts';
import { failed, ok, skipped, type Finding, type Verdict } from './doctor/finding.ts';
import { checkKafka } from './doctor/kafka.ts';
import { checkLanguageModel } from './doctor/language-model.ts';
import { checkMeta, checkProvider } from './doctor/services.ts';
import { checkTemplates, templatesNeeded } from './doctor/templates.ts';
import { checkTimeZone, commandWithDate } from './doctor/time-zone.ts';
import { checkVoice } from './doctor/voice.ts';

type Check = readonly [name: string, run: () => Verdict | Promise<Verdict>];

function isGiven(environment: Environment, name: string): boolean {
  return [name, `${name}_FILE`].some((each) => environment[each]?.trim());
}

async function checkRegistry(settings: ValidSettings, environment: Environment): Promise<Verdict> {
  const { ONCEWARD_REGISTRY = '', ONCEWARD_HANDLERS, providers } = settings;
  // A provider with an invalid setting has an address all the same, and the check of settings says the rest.
  const invalid = new Set<string>();
  const has = (name: string): boolean => {
    if (!providers.has(name) && isGiven(environment, settingFor(name))) invalid.add(name);
    return providers.has(name) || invalid.has(name);
  };
  const folder = new RegistryFolder(
    { ONCEWARD_REGISTRY, providers: { has } },
    await loadHandlers(ONCEWARD_HANDLERS),
  );
  const files = Object.keys(await folder.load());
  const rest =
    invalid.size > 0
      ? `They need valid settings for ${[...invalid].join(', ')}.`
      : 'Every handler and provider that they name is configured.';
  return ok(`${ONCEWARD_REGISTRY} has ${count(files.length, 'valid file')}. ${rest}`);
}

async function checkCallbacks(
  { ONCEWARD_HANDLERS }: ValidSettings,
  name: string,
  provider: ProviderSettings,
): Promise<Verdict> {
  checkedSchemes(await loadHandlers(ONCEWARD_HANDLERS), new Map([[name, provider]]));
  const path = provider.callback_path ? `/<PROVIDER_${name.toUpperCase()}_CALLBACK_PATH>` : '';
  const scheme = schemeNameOf(provider);
  const check = scheme ? `checked by the scheme ${scheme}` : 'with no signature';
  return ok(`They are taken at /webhooks/providers/${name}${path}, ${check}.`);
}

/** What a check throws is what `serve` would have stopped with, and that names its own fix. */
async function findingOf([check, run]: Check): Promise<Finding> {
  try {
    return { check, ...(await run()) };
  } catch (error) {
    return { check, ...failed((error as Error).message) };
  }
}

function print({ check, status, detail, fix }: Finding): void {
  const lines = terminalSafe(fix ? `${detail}\nTo do: ${fix}` : detail).replaceAll(
    '\n',
    `\n${' '.repeat(9)}`,
  );
  console.log(`${status.padEnd(8)} ${check}: ${lines}`);
}

async function doctor({ json }: { readonly json?: true }): Promise<void> {
  const remarks: string[] = [];
  const environment = loadEnvironment((found) => remarks.push(...found));
  const settings = validSettings(environment);
  const hasBadAddress = isGiven(environment, 'DATABASE_URL') && !settings.DATABASE_URL;
  const checks: Check[] = [
    ...remarks.map((detail): Check => [
      'settings as written',
      () => ({ status: 'warning', detail }),
    ]),
    ['settings', () => (readSettings(environment), ok('Every setting that `serve` needs is set.'))],
    [
      'database',
      () => (hasBadAddress ? skipped('Fix DATABASE_URL first.') : checkDatabase(settings)),
    ],
    ['registry', () => checkRegistry(settings, environment)],
    ['meta', () => checkMeta(settings)],
    ...[...settings.providers].map(([name, provider]): Check => [
      `provider ${name}`,
      () => checkProvider(name, provider),
    ]),
    ...[...settings.providers]
      .filter(([, provider]) => takesCallbacks(provider))
      .map(([name, provider]): Check => [
        `callbacks of ${name}`,
        () => checkCallbacks(settings, name, provider),
      ]),
  ];
  const model = modelOf(settings);
  if (model) checks.push(['language model', () => checkLanguageModel(model)]);
  const voice = voiceOf(settings);
  if (voice) checks.push(['voice notes', () => checkVoice(voice)]);
  const kafka = kafkaOf(settings);
  if (kafka)
    for (const broker of kafka.brokers)
      checks.push([`kafka ${broker}`, () => checkKafka(kafka, broker)]);
  // A registry that cannot be read has its own finding.
  const { registry } = buildRegistry(
    await readFolder(settings.ONCEWARD_REGISTRY ?? '').catch(() => ({})),
  );
  for (const { about, message } of registry ? trapNotices(registry) : [])
    checks.push([
      'registry as written',
      () => ({ status: 'warning', detail: `${about}: ${message}` }),
    ]);
  const dated = registry && commandWithDate(registry);
  if (dated)
    checks.push(['time zone', () => checkTimeZone(settings.ONCEWARD_TIME_ZONE ?? 'UTC', dated)]);
  const needed = registry ? templatesNeeded(registry, settings.WHATSAPP_NOTICE_TEMPLATE) : [];
  if (needed.length > 0) checks.push(['templates', () => checkTemplates(settings, needed)]);
  const items = await Promise.all(checks.map(findingOf));
  const failures = items.filter(({ status }) => status === 'failed').length;

  if (!json) items.forEach(print);
  const summary =
    failures > 0 ? `\n${count(failures, 'check')} failed.` : '\nIt is ready to serve.';
  // A handler's module may keep timers or connections of its own.
  process.stdout.write(`${json ? JSON.stringify({ ok: failures === 0, items }) : summary}\n`, () =>
    process.exit(failures > 0 ? 1 : 0),
  );
}

export function define(program: Command): void {
  commandsOf(program)(
    'doctor',
    'check the settings, database, registry, Meta and providers, and change nothing',
    'doctor --json',
  )
    .option('--json', 'print JSON')
    .action(doctor);
}
