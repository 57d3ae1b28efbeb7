// Needs no settings, database or network.
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  openEarlier,
  ProofError,
  Verifier,
  type Checkpoint,
} from '../../../evidence/log/checkpoint.ts';
import type { TreeHead } from '../../../evidence/log/proofs.ts';
import { verifyExport } from '../../../evidence/verify/verify.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { readText } from '../../../store/text-file.ts';
import { count, terminalSafe, ProgressMeter } from '../../shared/output.ts';
import { checkSheet } from './verify-sheet.ts';

export interface VerifyOptions {
  /** The verifier key, or a file that holds it. */
  readonly key: string;
  /** An earlier checkpoint's file, or the export that it is in. */
  readonly since?: string;
  /** A sheet of payments. */
  readonly sheet?: string;
}

/** For `catch`: a full disk or a missing folder must not look like tampering, or like a bug. */
export function explainFileError(outcome: string): (error: unknown) => never {
  return (error) => {
    const isOfFiles = error instanceof Error && 'syscall' in error;
    throw isOfFiles ? new ExplainedError(`${outcome}: ${error.message}`) : error;
  };
}

export function verifierOf({ key }: VerifyOptions): Verifier {
  // Every key has a `+`, so anything else was meant as a file.
  return new Verifier(existsSync(key) || !key.includes('+') ? readText(key) : key);
}

export function earlierHead(head: Checkpoint, { since }: VerifyOptions): TreeHead | undefined {
  if (since === undefined) return undefined;
  const isExport = statSync(since, { throwIfNoEntry: false })?.isDirectory();
  return openEarlier(readText(isExport ? join(since, 'checkpoint') : since), head);
}

/** On standard error, since some subcommands print what is to be saved. */
export function mentionNewKey({ verifierKey }: Verifier, { keys }: Checkpoint): void {
  const newest = keys.at(-1) ?? verifierKey;
  if (newest === verifierKey) return;
  console.error(
    `The log has a new key, which yours vouches for. Confirm it with the operator, and use it from now on, since the old one may have leaked. Keep the old one only for earlier exports and receipts. The new key:\n${terminalSafe(newest)}`,
  );
}

export async function verify(folder: string, options: VerifyOptions): Promise<void> {
  const verifier = verifierOf(options);
  const head = verifier.open(readText(join(folder, 'checkpoint')));
  const since = earlierHead(head, options);
  const entriesFile = join(folder, 'entries.jsonl');
  if (!statSync(entriesFile, { throwIfNoEntry: false })?.isFile())
    throw new ProofError(`${entriesFile} is not there.`);

  const { commands, replays, findings, findingCount } = await ProgressMeter.during((meter) =>
    verifyExport({ entriesFile, head, since }, (stage, done, total) =>
      meter.show(
        stage === 'hashing' ? 'Hashing records' : 'Checking groups of commands',
        done,
        total,
      ),
    ),
  ).catch(explainFileError('Nothing was verified'));
  if (findingCount > 0) {
    const lines = findings.map(({ line, problem }) => `  line ${line}: ${terminalSafe(problem)}`);
    const more =
      findingCount > findings.length ? [`  and ${findingCount - findings.length} more`] : [];
    throw new ProofError(
      [
        'The records match the signed checkpoint, but they break the rules of idempotency or confirmation:',
        ...lines,
        ...more,
      ].join('\n'),
    );
  }
  mentionNewKey(verifier, head);
  console.log(`Verified: ${count(head.size, 'record')}, as they were signed.`);
  if (since)
    console.log(`The log has only grown since the checkpoint of ${count(since.size, 'record')}.`);
  console.log(
    `${count(commands, 'command')} and ${count(replays, 'replay')} follow the rules of idempotency and confirmation.`,
  );
  if (options.sheet !== undefined)
    await checkSheet(options.sheet, entriesFile).catch(
      explainFileError('The sheet was not checked'),
    );
}
