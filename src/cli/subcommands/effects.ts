import { Argument, Option, type Command } from 'commander';
import { EFFECT_STATES } from '../../effects/effect.ts';
import { ExplainedError } from '../../store/explained-error.ts';
import type { Page } from '../../store/page.ts';
import { configuredApi, request, withQuery } from '../shared/api-client.ts';
import { printPage, type Listed } from '../shared/output.ts';

const COLUMNS = ['id', 'command_id', 'provider', 'state', 'attempts', 'attention', 'created_at'];

interface ListOptions {
  readonly state?: string;
  readonly needsAttention?: true;
  readonly limit: string;
  readonly json?: true;
}

async function list({ state, needsAttention, limit, json }: ListOptions): Promise<void> {
  const path = withQuery('/v1/effects', {
    order: 'desc',
    limit,
    state,
    needs_attention: needsAttention,
  });
  printPage(await request<Page<Listed>>(configuredApi(), path), COLUMNS, { json });
}

interface ResolveOptions {
  readonly note?: string;
  readonly expect?: string;
  readonly statement?: string;
  readonly line?: string;
}

async function resolve(id: string, outcome: string, options: ResolveOptions): Promise<void> {
  const { note, expect: expected_state, statement: sha256, line } = options;
  if (line && !sha256) throw new ExplainedError('--line needs --statement.');
  const statement = sha256 && { sha256, line: line ? Number(line) : null };
  const effect = await request<{ command_id: string; state: string }>(
    configuredApi(),
    `/v1/effects/${encodeURIComponent(id)}/resolve`,
    { outcome, note, expected_state, statement },
  );
  console.log(`The effect of ${effect.command_id} is recorded as ${effect.state}.`);
}

export function define(program: Command): void {
  const effects = program
    .command('effects')
    .description('inspect effects (calls to providers), and resolve those with an unknown outcome')
    .addHelpText('after', '\nExample: onceward effects --needs-attention');
  effects
    .command('list', { isDefault: true })
    .description('list effects, newest first')
    .addOption(new Option('--state <state>', 'only effects in this state').choices(EFFECT_STATES))
    .option('--needs-attention', 'only effects that are waiting for an admin')
    .option('--limit <count>', 'the maximum number to list', '50')
    .option('--json', 'print JSON')
    .addHelpText('after', '\nExample: onceward effects list --needs-attention')
    .action(list);
  effects
    .command('resolve')
    .description("record an effect's outcome, after you have checked it with the provider")
    .argument('<id>', 'the id of the effect or of its command')
    .addArgument(new Argument('<outcome>').choices(['done', 'failed']))
    .option('--note <text>', 'how you verified the outcome')
    .addOption(
      new Option('--expect <state>', 'refuse if it is in another state').choices(EFFECT_STATES),
    )
    .option('--statement <sha256>', 'the digest of the statement that shows it, for the evidence')
    .option('--line <number>', 'the line of that statement')
    .addHelpText(
      'after',
      '\nExample: onceward effects resolve C-7K2M9QX4TB1R done --note "on the statement"',
    )
    .action(resolve);
}
