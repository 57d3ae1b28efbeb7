import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import type { EvidenceRecord } from '../evidence/records.ts';
import type { Page } from '../store/page.ts';
import { call, configuredApi, request, withQuery } from './api.ts';
import { exportLog } from './evidence/export.ts';
import { audit, printCheckpoint, printKey, printReceipt } from './evidence/live.ts';
import { show } from './evidence/timeline.ts';
import { verify } from './evidence/verify.ts';
import { printPage } from './output.ts';
import { subcommandsOf } from './subcommands.ts';

type Filter =
  'command' | 'key' | 'correlation' | 'actor' | 'type' | 'decision' | 'from' | 'to' | 'limit';

async function list(
  options: Partial<Record<Filter, string>> & { json?: true; csv?: true },
): Promise<void> {
  const { command, key, correlation, actor, type, decision, from, to, limit } = options;
  const filter = {
    command_id: command,
    idempotency_key: key,
    correlation_id: correlation,
    actor_id: actor,
    type,
    decision,
    from,
    to,
  };
  if (options.csv) {
    const { body } = await call(
      configuredApi(),
      withQuery('/v1/evidence', { ...filter, format: 'csv' }),
    );
    if (body) await pipeline(body, process.stdout);
    return;
  }
  const path = withQuery('/v1/evidence', { ...filter, limit, order: 'desc' });
  const page = await request<Page<EvidenceRecord>>(configuredApi(), path);
  const items = page.items.map((record) =>
    options.json ? { ...record } : { ...record.data, ...record },
  );
  printPage(
    { ...page, items },
    ['at', 'type', 'decision', 'reason', 'command_id', 'actor_id', 'id'],
    options,
  );
}

const KEY = ['--key <vkey>', "the log's verifier key, or a file that holds it"] as const;
const SINCE = [
  '--since <checkpoint>',
  'an earlier checkpoint or export, which the log must extend',
] as const;

export function define(program: Command): void {
  const add = subcommandsOf(program, 'evidence', 'query the evidence, and prove it untouched');
  add(
    'list',
    'find records, newest first',
    'list --decision duplicate_replayed --from 2026-12-01 --csv',
  )
    .option('--command <id>', 'of this command')
    .option('--key <key>', 'with this idempotency key')
    .option('--correlation <id>', 'with this correlation id')
    .option('--actor <id>', 'of this actor')
    .option('--type <type>', 'such as execution.executed')
    .option('--decision <decision>', 'first_seen, duplicate_replayed or conflict_rejected')
    .option('--from <time>', 'from this time or date on')
    .option('--to <time>', 'before this time or date')
    .option('--limit <count>', 'how many at most', '50')
    .option('--json', 'print JSON')
    .option('--csv', 'print all that match as CSV, oldest first')
    .action(list);
  add('show <command-id>', "tell one command's story", 'show C-7K2M9QX4TB1R')
    .option('--json', 'print JSON')
    .action(show);
  add('key', "print the log's verifier key", 'key > log.vkey').action(printKey);
  add('export <dir>', 'download the sealed log and its checkpoint', 'export december').action(
    exportLog,
  );
  add('verify <dir>', 'check an export, offline', 'verify december --key log.vkey --since november')
    .requiredOption(...KEY)
    .option(...SINCE)
    .action(verify);
  add(
    'receipt <record-id>',
    "check and print one record's receipt",
    'receipt 5b0e…c1 --key log.vkey',
  )
    .requiredOption(...KEY)
    .action(printReceipt);
  add(
    'checkpoint',
    'check and print the newest checkpoint',
    'checkpoint --key log.vkey --since monday > tuesday',
  )
    .requiredOption(...KEY)
    .option(...SINCE)
    .action(printCheckpoint);
  add('audit', 'compare the live tables with the sealed log', 'audit')
    .option('--json', 'print JSON')
    .action(audit);
}
