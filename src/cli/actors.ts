import type { Command } from 'commander';
import qrcode from 'qrcode-terminal';
import { configuredApi, request } from './api.ts';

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

export function actorsCommand(program: Command): void {
  program
    .command('actors')
    .description('administer people')
    .command('totp')
    .description("enrol a person's authenticator app, with a QR code")
    .argument('<person>', 'their phone or actor id')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample: onceward actors totp +12025550102')
    .action(totp);
}
