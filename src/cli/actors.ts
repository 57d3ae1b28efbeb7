import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import qrcode from 'qrcode-terminal';
import { ExplainedError } from '../store/explained-error.ts';
import type { Page } from '../store/page.ts';
import { configuredApi, request, withQuery } from './api.ts';
import { count, printPage, type Listed } from './output.ts';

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
  console.log('It is shown only now, and replaces any that they had.');
}

async function list(options: { role?: string; limit: string; json?: true }): Promise<void> {
  const path = withQuery('/v1/actors', { role: options.role, limit: options.limit });
  const columns = ['id', 'phone', 'name', 'roles', 'active'];
  printPage(await request<Page<Listed>>(configuredApi(), path), columns, options);
}

async function isMeant(question: string): Promise<boolean> {
  const terminal = createInterface(process.stdin, process.stderr);
  const answer = await terminal.question(`${question} [y/N] `).catch(() => '');
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

async function erase(person: string, { yes }: { yes?: true }): Promise<void> {
  const api = configuredApi();
  if (process.stdin.isTTY && !yes && !(await isMeant(`Erase ${person}? It cannot be undone.`)))
    throw new ExplainedError('Nothing was erased.');
  const path = `/v1/actors/${encodeURIComponent(person)}/erase`;
  const erased = await request<{ actor_id: string; commands: number }>(api, path, {});
  console.log(
    `${erased.actor_id} is erased, with the details of ${count(erased.commands, 'command')}.`,
  );
}

export function define(program: Command): void {
  const actors = program.command('actors').description('administer people');
  actors
    .command('list')
    .description('list people, oldest first')
    .option('--role <role>', 'only those who were given this role')
    .option('--limit <count>', 'how many at most', '50')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample: onceward actors list --role admin')
    .action(list);
  actors
    .command('totp')
    .description("enrol a person's authenticator app, with a QR code")
    .argument('<person>', 'their phone or actor id')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample: onceward actors totp +12025550102')
    .action(totp);
  actors
    .command('erase')
    .description("remove a person's phone, name and typed text, for good")
    .argument('<person>', 'their phone or actor id')
    .option('--yes', 'do not ask first on a terminal')
    .addHelpText('after', '\nExample: onceward actors erase A-7K2M9QX4TB1R')
    .action(erase);
}
