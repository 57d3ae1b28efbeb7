import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import type { EvidenceRecord } from '../../evidence/records.ts';
import type { Page } from '../../store/page.ts';
import { call, configuredApi, request, withQuery } from '../shared/api-client.ts';
import { exportLog } from './evidence/export.ts';
import { audit, printCheckpoint, printKey, printReceipt } from './evidence/live.ts';
import { show } from './evidence/timeline.ts';
import { verify } from './evidence/verify.ts';
import { printPage } from '../shared/output.ts';
import { subcommandsOf } from '../shared/add-command.ts';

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

const KEY = ['--key <vkey>', "the log's public key, or a file that holds it"] as const;
const SINCE = [
  '--since <checkpoint>',
  'an earlier checkpoint file or export folder; fail if the log was rewritten since then',
] as const;

export function define(program: Command): void {
  const add = subcommandsOf(
    program,
    'evidence',
    'query and export the evidence log, and verify that it is unaltered',
  );
  add(
    'list',
    'find records, newest first',
    'list --decision duplicate_replayed --from 2026-12-01 --csv',
  )
    .option('--command <id>', 'only records of this command')
    .option('--key <key>', 'only records with this idempotency key')
    .option('--correlation <id>', 'only records with this correlation id')
    .option('--actor <id>', 'only records of this actor')
    .option('--type <type>', 'only records of this type, such as execution.executed')
    .option('--decision <decision>', 'first_seen, duplicate_replayed or conflict_rejected')
    .option('--from <time>', 'only records at or after this time or date')
    .option('--to <time>', 'only records before this time or date')
    .option('--limit <count>', 'the maximum number to list', '50')
    .option('--json', 'print JSON')
    .option('--csv', 'print all matching records as CSV, oldest first')
    .action(list);
  add('show <command-id>', "show one command's timeline, with its replies", 'show C-7K2M9QX4TB1R')
    .option('--json', 'print JSON')
    .action(show);
  add('key', 'print the public key that verifies the log', 'key > log.vkey').action(printKey);
  add('export <dir>', 'download the sealed log and its checkpoint', 'export december').action(
    exportLog,
  );
  add(
    'verify <dir>',
    'verify an export, offline',
    'verify december --key log.vkey --since november',
  )
    .requiredOption(...KEY)
    .option(...SINCE)
    .option('--sheet <file>', 'also check this .csv or .xlsx from `payments export` against it')
    .action(verify);
  add(
    'receipt <record-id>',
    'verify and print the proof that one record is in the log',
    'receipt 5b0e…c1 --key log.vkey',
  )
    .requiredOption(...KEY)
    .action(printReceipt);
  add(
    'checkpoint',
    "verify and print the log's newest signed checkpoint",
    'checkpoint --key log.vkey --since monday > tuesday',
  )
    .requiredOption(...KEY)
    .option(...SINCE)
    .action(printCheckpoint);
  add('audit', 'compare the live tables with the sealed log', 'audit')
    .option('--json', 'print JSON')
    .action(audit);
}
