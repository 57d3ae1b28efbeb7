#!/usr/bin/env node
import { Command } from 'commander';
import { ExplainedError } from '../store/explained-error.ts';
import { VERSION } from '../store/version.ts';

type Subcommand = () => Promise<{ readonly define: (program: Command) => void }>;

const SUBCOMMANDS = new Map<string, Subcommand>([
  ['init', () => import('./subcommands/init.ts')],
  ['doctor', () => import('./subcommands/doctor.ts')],
  ['dev', () => import('./subcommands/dev.ts')],
  ['serve', () => import('./subcommands/serve.ts')],
  ['migrate', () => import('./subcommands/migrate.ts')],
  ['chat', () => import('./subcommands/chat.ts')],
  ['registry', () => import('./subcommands/registry.ts')],
  ['menu', () => import('./subcommands/menu.ts')],
  ['effects', () => import('./subcommands/effects.ts')],
  ['payments', () => import('./subcommands/payments.ts')],
  ['reconcile', () => import('./subcommands/reconcile.ts')],
  ['restore', () => import('./subcommands/restore.ts')],
  ['secret', () => import('./subcommands/secret.ts')],
  ['evidence', () => import('./subcommands/evidence.ts')],
  ['actors', () => import('./subcommands/actors.ts')],
  ['tokens', () => import('./subcommands/tokens.ts')],
  ['sessions', () => import('./subcommands/sessions.ts')],
  ['tenants', () => import('./subcommands/tenants.ts')],
]);

const program = new Command('onceward')
  .description('Run business operations from WhatsApp, each once and with evidence.')
  .version(VERSION)
  .addHelpText(
    'after',
    '\nExample: onceward init && onceward dev\nThe exit code is 0 for success, 1 for a failure or a failed check, and 2 for invalid usage.',
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .showHelpAfterError();

// Only the one that is asked for is loaded: checking an export needs nothing of the server.
const asked = SUBCOMMANDS.get(process.argv[2] ?? '');
for (const load of asked ? [asked] : SUBCOMMANDS.values()) (await load()).define(program);

// A closed pipe, as with `| head`, is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof ExplainedError ? error.message : error);
  process.exitCode = 1;
}
