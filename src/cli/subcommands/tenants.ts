import type { Command } from 'commander';
import { loadEnvironment } from '../../app/environment.ts';
import { fieldsOf } from '../../app/settings/providers.ts';
import { readTenantSettings } from '../../app/settings/read.ts';
import { PROVIDER_SETTINGS } from '../../protocol/provider/settings.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { subcommandsOf } from '../shared/add-command.ts';
import { allOf, configuredApi, request } from '../shared/api-client.ts';
import { printPage, type Listed } from '../shared/output.ts';

interface Setup {
  readonly phoneNumberId?: string;
  readonly noticeTemplate?: string;
  readonly timeZone?: string;
  readonly adminPhone?: string;
  readonly provider?: readonly string[];
  readonly unset?: readonly string[];
  readonly json?: true;
}

type Values = Readonly<Record<string, string>>;

const CREDENTIALS = `
Pass credentials in the environment, because other users can read a command line:
TENANT_ACCESS_TOKEN; TENANT_APP_SECRET and TENANT_PREVIOUS_APP_SECRET if it has its own Meta app;
and for each --provider its settings with TENANT_ in front, such as TENANT_PROVIDER_<NAME>_TOKEN,
_BASIC or _CALLBACK_SECRET. Each can be read from a file instead, as with TENANT_ACCESS_TOKEN_FILE.`;

const APP_SECRETS = ['app_secret', 'previous_app_secret'];

const FIELDS = Object.keys(PROVIDER_SETTINGS.shape).filter((field) => field !== 'url');
const prefixOf = (name: string): string => `TENANT_PROVIDER_${name.toUpperCase()}_`;

function addressOf(written: string): [name: string, url: string] {
  const [, name, url = ''] = /^([^=]+)=(.*)$/.exec(written) ?? [];
  if (!name) throw new ExplainedError(`Write --provider ${written}=<url>.`);
  return [name, url];
}

function providersOf({ provider = [], unset = [] }: Setup, values: Values): object {
  const addresses = new Map(provider.map(addressOf));
  const ofProviders = unset.filter((written) => !APP_SECRETS.includes(written));
  const removed = ofProviders.map((written) => {
    const [, name = '', field = ''] = /^(\w+)\.(\w+)$/.exec(written) ?? [];
    if (!FIELDS.includes(field))
      throw new ExplainedError(
        `Write --unset ${APP_SECRETS.join(', --unset ')}, or --unset <name>.<setting>, with one of ${FIELDS.join(', ')}.`,
      );
    if (!addresses.get(name))
      throw new ExplainedError(`--unset ${written} needs --provider ${name}=<url>.`);
    return { name, field };
  });
  const settingsOf = (name: string, url: string): object => ({
    ...Object.fromEntries(
      removed.filter((one) => one.name === name).map((one) => [one.field, null]),
    ),
    ...fieldsOf(values, prefixOf(name)),
    url,
  });
  return Object.fromEntries(
    [...addresses].map(([name, url]) => [name, url ? settingsOf(name, url) : null]),
  );
}

/** An ignored secret would look like a successful rotation, and the old one might then be revoked. */
function checkSettingsAreUsed({ provider = [] }: Setup, values: Values): void {
  const endings = FIELDS.map((field) =>
    field === 'options' ? 'OPTION_\\w+' : field.toUpperCase(),
  );
  const ending = `(?:${endings.join('|')})$`;
  const prefixes = provider.map((written) => prefixOf(addressOf(written)[0]));
  for (const setting of Object.keys(values)) {
    const name = new RegExp(`^TENANT_PROVIDER_(\\w+?)_${ending}`).exec(setting)?.[1]?.toLowerCase();
    const isUsed = prefixes.some(
      (prefix) =>
        setting.startsWith(prefix) && new RegExp(`^${ending}`).test(setting.slice(prefix.length)),
    );
    if (name && !isUsed)
      throw new ExplainedError(`${setting} is set; add --provider ${name}=<url>, or unset it.`);
  }
}

function appSecretsOf({ unset = [] }: Setup, values: Values): object {
  return Object.fromEntries(
    APP_SECRETS.map((field) => {
      const setting = `TENANT_${field.toUpperCase()}`;
      const value = values[setting];
      if (value && unset.includes(field))
        throw new ExplainedError(`${setting} is set; unset it, or leave out --unset ${field}.`);
      return [field, unset.includes(field) ? null : value];
    }),
  );
}

function bodyOf(setup: Setup, values: Values): object {
  checkSettingsAreUsed(setup, values);
  const { phoneNumberId, noticeTemplate, timeZone, adminPhone } = setup;
  const { TENANT_ACCESS_TOKEN: access_token } = values;
  return {
    whatsapp: {
      phone_number_id: phoneNumberId,
      access_token,
      notice_template: noticeTemplate,
      ...appSecretsOf(setup, values),
    },
    time_zone: timeZone,
    admin_phone: adminPhone,
    providers: providersOf(setup, values),
  };
}

async function create(id: string, setup: Setup): Promise<void> {
  const api = configuredApi();
  const values = readTenantSettings(loadEnvironment());
  if (!values.TENANT_ACCESS_TOKEN)
    throw new ExplainedError(
      "Set TENANT_ACCESS_TOKEN to the Meta access token for the tenant's number.",
    );
  const made = await request<{ token: string }>(api, '/v1/tenants', {
    id,
    ...bodyOf(setup, values),
  });
  if (!setup.json)
    console.error(`The tenant ${id} was created. Save its admin token, which is not shown again:`);
  console.log(setup.json ? JSON.stringify(made) : made.token);
}

async function update(id: string, setup: Setup): Promise<void> {
  const body = bodyOf(setup, readTenantSettings(loadEnvironment()));
  await request(configuredApi(), `/v1/tenants/${encodeURIComponent(id)}`, body, 'PUT');
  console.log(`The tenant ${id} was updated.`);
}

async function list(options: { readonly json?: true }): Promise<void> {
  const tenants = await allOf<Listed & { whatsapp: Listed; providers: Listed }>(
    configuredApi(),
    '/v1/tenants',
  );
  const rows = tenants.map((tenant) => ({
    ...tenant,
    ...tenant.whatsapp,
    providers: Object.keys(tenant.providers),
  }));
  const columns = ['id', 'phone_number_id', 'time_zone', 'registry_revision', 'providers'];
  printPage({ items: options.json ? tenants : rows, next_cursor: null }, columns, options);
}

export function define(program: Command): void {
  const add = subcommandsOf(program, 'tenants', "administer tenants, with the operator's token");
  const number = [
    '--phone-number-id <id>',
    "the tenant's phone number id, from Meta's dashboard",
  ] as const;
  const withSetup = (command: Command): Command =>
    command
      .option(
        '--notice-template <name>',
        'the template that notifies people who have not written in the last 24 hours',
      )
      .option('--time-zone <zone>', 'an IANA time zone, such as America/Sao_Paulo')
      .option(
        '--provider <name=url...>',
        "a provider's name and URL; an empty URL (name=) removes the provider",
      )
      .addHelpText('after', CREDENTIALS);

  withSetup(
    add(
      'create <id>',
      'create a tenant',
      'create acme --phone-number-id 106540352242922',
    ).requiredOption(...number),
  )
    .option('--admin-phone <phone>', "the phone number of the tenant's first admin")
    .option('--json', 'print JSON')
    .action(create);
  withSetup(
    add(
      'update <id>',
      "change a tenant's settings or credentials",
      'update acme --provider bank=https://bank.example',
    ).option(...number),
  )
    .option(
      '--unset <name.setting...>',
      "remove app_secret, previous_app_secret, or one of a provider's settings, such as bank.basic",
    )
    .action(update);
  add('list', 'list tenants', 'list').option('--json', 'print JSON').action(list);
}
