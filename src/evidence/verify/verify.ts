// Checks an export, with nothing but its files and the log's verifier key.
import { isObject, parseJson } from '../../values/json.ts';
import type { TypedRecord } from '../catalogue.ts';
import { ProofError } from '../log/checkpoint.ts';
import { Frontier, leafHash } from '../log/merkle.ts';
import type { TreeHead } from '../log/proofs.ts';
import { linesOf, Partitions } from './partitions.ts';
import { isChecked, RuleChecker } from './rules.ts';

const RECORDS_PER_PARTITION = 25_000;
const MOST_LISTED = 100;

export interface Finding {
  /** Of `entries.jsonl`, from 1. */
  readonly line: number;
  readonly problem: string;
}

export interface Verdict {
  readonly commands: number;
  readonly replays: number;
  readonly findingCount: number;
  /** The first `MOST_LISTED` findings. */
  readonly findings: readonly Finding[];
}

export interface Export {
  readonly entriesFile: string;
  /** From a checkpoint whose signature has been checked, as is `since`. */
  readonly head: TreeHead;
  readonly since?: TreeHead | undefined;
}

export type Progress = (stage: 'hashing' | 'checking', done: number, total: number) => void;

/** Hashes every line, and partitions those that the rules need by their key. */
async function checkTree(
  { entriesFile, head, since }: Export,
  partitions: Partitions,
  progress: Progress,
): Promise<void> {
  const tree = new Frontier();
  let earlierRoot = since?.size === 0 ? tree.root : undefined;
  let unreadable: number | undefined;
  for await (const line of linesOf(entriesFile)) {
    tree.append(leafHash(line));
    if (tree.size === since?.size) earlierRoot = tree.root;
    const record = parseJson(line);
    if (!isObject(record) || typeof record.type !== 'string' || !isObject(record.data))
      unreadable ??= tree.size;
    else if (isChecked(record.type)) {
      const key = typeof record.idempotency_key === 'string' ? record.idempotency_key : undefined;
      // Records with no key belong to no command, and may go in any partition.
      partitions.add(key ?? tree.size.toString(16), `${tree.size} ${line}`);
    }
    progress('hashing', tree.size, head.size);
  }

  if (unreadable) throw new ProofError(`Line ${unreadable} is not a record.`);
  if (tree.size !== head.size) {
    const how = tree.size < head.size ? 'dropped' : 'added';
    throw new ProofError(
      `There are ${tree.size} records, and the checkpoint is of ${head.size}: some were ${how}.`,
    );
  }
  if (!tree.root.equals(head.root))
    throw new ProofError(
      "The records do not hash to the checkpoint's root: some were edited, replaced or reordered.",
    );
  if (since && since.size > head.size)
    throw new ProofError(
      `The earlier checkpoint is of ${since.size} records, and this log has only ${head.size}: it was cut short, or this export is the older one.`,
    );
  if (since && !earlierRoot?.equals(since.root))
    throw new ProofError(
      `The first ${since.size} records are not those of the earlier checkpoint: the log was rewritten.`,
    );
}

async function checkRules(files: readonly string[], progress: Progress): Promise<Verdict> {
  const counts = { commands: 0, replays: 0, findingCount: 0 };
  let findings: Finding[] = [];
  for (const [index, file] of files.entries()) {
    const checker = new RuleChecker();
    for await (const numbered of linesOf(file)) {
      const record = JSON.parse(numbered.slice(numbered.indexOf(' '))) as TypedRecord;
      if (record.type === 'command.accepted') counts.commands++;
      if (record.type === 'observation.emitted') counts.replays += record.data.count;
      const problem = checker.check(record);
      if (problem === undefined) continue;
      counts.findingCount++;
      findings.push({ line: parseInt(numbered), problem });
    }
    findings = findings.sort((a, b) => a.line - b.line).slice(0, MOST_LISTED);
    progress('checking', index + 1, files.length);
  }
  return { ...counts, findings };
}

/** Throws if the records are not the sealed ones. If they are, says whether they keep the rules. */
export async function verifyExport(exported: Export, progress: Progress): Promise<Verdict> {
  const partitions = new Partitions(Math.ceil((exported.head.size + 1) / RECORDS_PER_PARTITION));
  try {
    await checkTree(exported, partitions, progress);
    return await checkRules(partitions.files(), progress);
  } finally {
    partitions.remove();
  }
}
