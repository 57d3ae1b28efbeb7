#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { SetupError } from '../app/setup-error.ts';
import { RegistryError } from '../registry/problem.ts';
import { EmbeddedError } from '../store/embedded/server.ts';
import { actorsCommand } from './actors.ts';
import { chatCommand } from './chat.ts';
import { devCommand } from './dev.ts';
import { effectsCommand } from './effects.ts';
import { registryCommand } from './registry.ts';
import { serveCommand } from './serve.ts';

const { version } = JSON.parse(
  readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
) as { version: string };

const program = new Command('onceward')
  .description('Run business operations from WhatsApp, each once and with evidence.')
  .version(version)
  .showHelpAfterError();
for (const command of [
  devCommand,
  serveCommand,
  chatCommand,
  registryCommand,
  effectsCommand,
  actorsCommand,
])
  command(program);

try {
  await program.parseAsync();
} catch (error) {
  const isExplained = [SetupError, RegistryError, EmbeddedError].some(
    (kind) => error instanceof kind,
  );
  console.error(isExplained ? (error as Error).message : error);
  process.exitCode = 1;
}
