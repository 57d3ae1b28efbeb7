// The providers of the tenant `default`, from `PROVIDER_<NAME>_…` and `STRIPE_…`.
import {
  callbackProblems,
  PROVIDER_SETTINGS,
  type ProviderSettings,
} from '../../protocol/provider/settings.ts';

type Values = Readonly<Record<string, string>>;

export interface ReadProviders {
  /** Those whose settings are all valid. */
  readonly providers: ReadonlyMap<string, ProviderSettings>;
  /** One line for each invalid setting. */
  readonly problems: readonly string[];
}

const NAMED = /^PROVIDER_(\w+)_(?:URL|TOKEN|CALLBACK_SECRET|CALLBACK_PATH)$/;
const FIELDS = Object.keys(PROVIDER_SETTINGS.shape).filter((field) => field !== 'options');

const SETTING = new RegExp(`^PROVIDER_\\w+_(?:${FIELDS.join('|').toUpperCase()}|OPTION_\\w+)$`);

export function isProviderSetting(name: string): boolean {
  return SETTING.test(name);
}

function settingName(prefix: string, [field, key]: readonly PropertyKey[]): string {
  const name = field === 'options' ? `OPTION_${String(key ?? '*')}` : String(field);
  return prefix + name.toUpperCase();
}

/** What the settings that start with `prefix` say of one provider, unchecked. */
export function fieldsOf(values: Values, prefix: string): object {
  const options = Object.entries(values).flatMap(([name, value]) => {
    const [before, key] = name.split(`${prefix}OPTION_`);
    return before === '' && key ? [[key.toLowerCase(), value] as const] : [];
  });
  const fields = FIELDS.map((field) => [field, values[settingName(prefix, [field])]] as const);
  return {
    ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)),
    ...(options.length > 0 && { options: Object.fromEntries(options) }),
  };
}

/** One line for each callback setting that does not fit the others, or the handlers' schemes. */
export function callbackSettingProblems(
  name: string,
  provider: ProviderSettings,
  ownSchemes?: readonly string[],
): string[] {
  const prefix = `PROVIDER_${name.toUpperCase()}_`;
  return callbackProblems(provider, ownSchemes).map(
    ([field, message]) => `${settingName(prefix, [field])}: ${message}`,
  );
}

/** `stripe` is what the `STRIPE_…` settings give, if they are set. They win over `PROVIDER_STRIPE_…`. */
export function readProviders(values: Values, stripe: ProviderSettings | undefined): ReadProviders {
  const names = Object.keys(values).flatMap((name) => NAMED.exec(name)?.[1] ?? []);
  const providers = new Map<string, ProviderSettings>();
  const problems: string[] = [];
  for (const name of new Set(stripe ? [...names, 'STRIPE'] : names)) {
    const prefix = `PROVIDER_${name}_`;
    const given = { ...fieldsOf(values, prefix), ...(name === 'STRIPE' && stripe) };
    const { data, error } = PROVIDER_SETTINGS.safeParse(given);
    const misfits = data ? callbackSettingProblems(name, data) : [];
    if (data && misfits.length === 0) providers.set(name.toLowerCase(), data);
    problems.push(...misfits);
    // With no address the provider does not exist, which is said if a command calls it. Its callbacks
    // would be turned away unnoticed.
    const needsUrl = ['url', 'callback_secret', 'callback_path'].some((field) => field in given);
    for (const { path, message } of error?.issues ?? [])
      if (path[0] !== 'url' || needsUrl) problems.push(`${settingName(prefix, path)}: ${message}`);
  }
  return { providers, problems };
}
