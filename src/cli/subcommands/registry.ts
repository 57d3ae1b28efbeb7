import type { Command } from 'commander';
import { loadEnvironment } from '../../app/environment.ts';
import { loadHandlers, runtimeOf } from '../../app/handlers.ts';
import { readLocalSettings } from '../../app/settings/read.ts';
import { languageNotices } from '../../conversation/languages/files/notices.ts';
import { misleadingExamples } from '../../conversation/understand/free/misleading-examples.ts';
import { noticesOf, type Notice } from '../../registry/checks/notices.ts';
import { loadFolder } from '../../registry/folder.ts';
import { subcommandsOf } from '../shared/add-command.ts';
import { configuredApi } from '../shared/api-client.ts';
import { printPage } from '../shared/output.ts';
import { language } from './registry/language.ts';
import { checkLive, diff, folderOf, history, pull, push, rollback, warn } from './registry/live.ts';
import { types } from './registry/types.ts';

interface CheckOptions {
  readonly live?: true;
  readonly json?: true;
}

async function check(given: string | undefined, { live, json }: CheckOptions): Promise<void> {
  const { ONCEWARD_HANDLERS } = readLocalSettings(loadEnvironment());
  const runtime =
    ONCEWARD_HANDLERS === undefined ? {} : runtimeOf(await loadHandlers(ONCEWARD_HANDLERS));
  const { registry } = await loadFolder(folderOf(given), runtime);
  const printed = live ? (await checkLive(configuredApi(), folderOf(given))).warnings : [];
  const isNew = ({ about, message }: Notice): boolean =>
    !printed.some((warning) => warning.about === about && warning.message === message);
  warn([
    ...noticesOf(registry).filter(isNew),
    ...languageNotices(registry.languageFiles),
    ...(await misleadingExamples(registry)),
  ]);
  const items = [...registry.commands.values()]
    .filter(({ builtIn }) => !builtIn)
    .map((command) => ({
      command: command.id,
      class: command.class,
      shields: command.shields,
      phrase: Object.values(command.phrases).flat()[0]?.source ?? null,
    }));
  printPage({ items, next_cursor: null }, ['command', 'class', 'shields', 'phrase'], { json });
  if (!json) console.log('\nThe registry is valid.');
}

export function define(program: Command): void {
  const add = subcommandsOf(
    program,
    'registry',
    'check the registry folder, and publish or download the live registry',
  );
  add('check [folder]', 'check the folder, and its handlers if ONCEWARD_HANDLERS is set', 'check')
    .option(
      '--live',
      'also ask the service if publishing would weaken a safeguard or change idempotency keys',
    )
    .option('--json', 'print JSON')
    .action(check);
  add('types [folder]', "generate the handlers' argument types in the folder's args.ts", 'types')
    .option('--check', 'write nothing, and exit with 1 if args.ts is out of date')
    .action(types);
  add(
    'language <tag> [folder]',
    'write a language file with every text in it, to translate or reword',
    'language de',
  )
    .option('--from <tag>', 'the built-in language to copy the texts from')
    .action(language);
  add('diff [folder]', 'show what a push would change, with its warnings', 'diff')
    .option('--exit-code', 'exit with 1 if there is a difference')
    .action(diff);
  add('push [folder]', 'publish the folder as the next revision', 'push')
    .option('--expected-revision <number>', 'publish only if this is the live revision')
    .option('--force', 'publish even if this folder never pushed or pulled the live revision')
    .option('--yes', 'do not ask for confirmation when there are warnings')
    .action(push);
  add('pull [folder]', 'overwrite the folder with the live revision', 'pull')
    .option('--force', 'replace edits that were never published')
    .action(pull);
  add('history', 'list revisions, newest first', 'history')
    .option('--json', 'print JSON')
    .action(history);
  add('rollback <revision>', "publish an earlier revision's files again", 'rollback 7').action(
    rollback,
  );
}
