import type { Command } from 'commander';
import { can } from '../../access/caller.ts';
import { loadEnvironment } from '../../app/environment.ts';
import { validSettings } from '../../app/settings/read.ts';
import { exchangeAs } from '../../effects/credentials.ts';
import { loadFolder } from '../../registry/folder.ts';
import { menuOf, type Menu } from '../../registry/wording/menu.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import { parseJson, valueAt } from '../../values/json.ts';
import { readError } from '../../whatsapp/fields.ts';
import { commandsOf } from '../shared/add-command.ts';
import { table, terminalSafe } from '../shared/output.ts';
import { folderOf } from './registry/live.ts';

const TIMEOUT_MS = 15_000;

interface Options {
  readonly dryRun?: true;
  readonly language?: string;
}

async function publish({ commands, iceBreakers }: Menu): Promise<void> {
  const settings = validSettings(loadEnvironment());
  const { WHATSAPP_API_URL: url, WHATSAPP_API_VERSION: version } = settings;
  const { WHATSAPP_ACCESS_TOKEN: token, WHATSAPP_PHONE_NUMBER_ID: id } = settings;
  if (!url || !version || !token || !id)
    throw new ExplainedError(
      'Set WHATSAPP_ACCESS_TOKEN and WHATSAPP_PHONE_NUMBER_ID. `onceward doctor` checks the WHATSAPP_ settings.',
    );
  const body = {
    commands: commands.map(({ name, hint }) => ({ command_name: name, command_description: hint })),
    prompts: iceBreakers,
  };
  const request = {
    url: new URL(`${url.replace(/\/+$/, '')}/${version}/${id}/conversational_automation`),
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  } as const;
  const answer = await exchangeAs({ url, token }, request, () => TIMEOUT_MS);
  if (answer.kind !== 'answered')
    throw new ExplainedError(`There is no answer from ${request.url.origin}. Try again.`);
  const json = parseJson(answer.body);
  if (valueAt(json, ['success']) === true) return;
  const { code, details = 'no details' } = readError(valueAt(json, ['error']));
  throw new ExplainedError(
    terminalSafe(`Meta refused the menu (${code ?? answer.status}): ${details}`),
  );
}

async function setMenu(folder: string | undefined, options: Options): Promise<void> {
  const { registry } = await loadFolder(folderOf(folder), {});
  if (registry.defaultRole === undefined)
    throw new ExplainedError(
      'Everyone sees the menu, so it lists what the default role may use. The registry has no default_role.',
    );
  const known = [...new Set([registry.language, ...registry.phraseLanguages])];
  const language = known.find((each) => each === (options.language ?? registry.language));
  if (!language) throw new ExplainedError(`Give --language as one of ${known.join(', ')}.`);

  const scopes = registry.roles.get(registry.defaultRole) ?? [];
  const menu = menuOf(registry, language, (command) => can({ scopes }, ...command.scopes));
  console.log(table(menu.commands.map(({ name, hint }) => [`/${name}`, hint])));
  console.log(terminalSafe(`\nIce breakers: ${menu.iceBreakers.join(', ') || 'none'}`));
  for (const { command, why } of menu.leftOut) console.log(`Left out: ${command}, since ${why}.`);
  if (!options.dryRun) await publish(menu);
  console.log(options.dryRun ? '\nNothing was sent to Meta.' : "\nThis is now the number's menu.");
}

export function define(program: Command): void {
  commandsOf(program)(
    'menu [folder]',
    "put the registry's commands into WhatsApp's own menu, in place of what it has",
    'menu --dry-run',
  )
    .option('--dry-run', 'print the menu, and send nothing')
    .option('--language <tag>', "the menu's language, if not the registry's")
    .action(setMenu);
}
