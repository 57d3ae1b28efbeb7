import type { Command } from 'commander';
import qrcode from 'qrcode-terminal';
import type { Page } from '../../store/page.ts';
import { importPeople } from './actors/import.ts';
import { listImports, stopImports } from './actors/jobs.ts';
import { configuredApi, request, withQuery } from '../shared/api-client.ts';
import { askFirst } from '../shared/confirm.ts';
import { count, printPage, type Listed } from '../shared/output.ts';
import { subcommandsOf } from '../shared/add-command.ts';

async function totp(person: string, { json }: { json?: true }): Promise<void> {
  const enrolled = await request<{ actor_id: string; uri: string }>(
    configuredApi(),
    `/v1/actors/${encodeURIComponent(person)}/totp`,
    {},
  );
  if (json) {
    console.log(JSON.stringify(enrolled));
    return;
  }
  qrcode.generate(enrolled.uri, { small: true });
  console.log(
    `Have ${person} scan this with an authenticator app, or type in the key ${new URL(enrolled.uri).searchParams.get('secret') ?? ''}`,
  );
  console.log('This key is not shown again. It replaces any TOTP key that they had.');
}

async function list(options: { role?: string; limit: string; json?: true }): Promise<void> {
  const path = withQuery('/v1/actors', { role: options.role, limit: options.limit });
  const columns = ['id', 'phone', 'name', 'roles', 'active'];
  printPage(await request<Page<Listed>>(configuredApi(), path), columns, options);
}

async function erase(person: string, options: { yes?: true }): Promise<void> {
  const api = configuredApi();
  await askFirst(`Erase ${person}? It cannot be undone.`, options);
  const path = `/v1/actors/${encodeURIComponent(person)}/erase`;
  const erased = await request<{ actor_id: string; commands: number }>(api, path, {});
  console.log(
    `${erased.actor_id} is erased, with the details of ${count(erased.commands, 'command')}.`,
  );
}

export function define(program: Command): void {
  const add = subcommandsOf(
    program,
    'actors',
    'manage people: list, import, erase, and enrol in TOTP',
  );
  add('list', 'list people, oldest first', 'list --role admin')
    .option('--role <role>', 'only people who were given this role')
    .option('--limit <count>', 'the maximum number to list', '50')
    .option('--json', 'print JSON')
    .action(list);
  add(
    'import <file>',
    'sync people from a CSV or .xlsx with the columns source_id, phone and roles, or from Google Contacts',
    'import staff.csv',
  )
    .option(
      '--country <code>',
      "the country of phones with no +, such as BR; by default the time zone's",
    )
    .option('--label <label>', 'from Google Contacts, take only those with this label')
    .option('--roles <roles>', 'give these roles, parted by commas, to those from Google Contacts')
    .option('--dry-run', 'print the parsed rows, and import nothing')
    .option('--json', 'print JSON')
    .action(importPeople);
  add('imports', 'list imports, newest first', 'imports')
    .option('--limit <count>', 'the maximum number to list', '20')
    .option('--json', 'print JSON')
    .action(listImports);
  add('stop-import [job-id]', 'stop one import, or all that are running', 'stop-import').action(
    stopImports,
  );
  add(
    'totp <phone-or-id>',
    "enrol a person's authenticator app, with a QR code",
    'totp +12025550102',
  )
    .option('--json', 'print JSON')
    .action(totp);
  add(
    'erase <phone-or-id>',
    "permanently erase a person's phone, name and typed text",
    'erase A-7K2M9QX4TB1R',
  )
    .option('--yes', 'do not ask for confirmation')
    .action(erase);
}
