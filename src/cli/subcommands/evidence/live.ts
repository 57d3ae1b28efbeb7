// Checks against the running service, which need no export.
import type { Finding } from '../../../evidence/audit.ts';
import { ProofError } from '../../../evidence/log/checkpoint.ts';
import { isConsistent } from '../../../evidence/log/proofs.ts';
import { checkReceipt, readHashes, readReceipt } from '../../../evidence/log/receipt.ts';
import type { Page } from '../../../store/page.ts';
import { parseJson, valueAt } from '../../../values/json.ts';
import { configuredApi, pagesOf, requestText, withQuery } from '../../shared/api-client.ts';
import { count, ProgressMeter, table } from '../../shared/output.ts';
import { earlierHead, mentionNewKey, verifierOf, type VerifyOptions } from './verify.ts';

export async function printKey(): Promise<void> {
  process.stdout.write(await requestText(configuredApi(), '/v1/log/key'));
}

export async function printReceipt(id: string, options: VerifyOptions): Promise<void> {
  const [api, verifier] = [configuredApi(), verifierOf(options)];
  const text = await requestText(api, `/v1/evidence/${encodeURIComponent(id)}/proof`);
  const receipt = readReceipt(text);
  const query = { start: receipt.index, count: 1 };
  const leaf = (await requestText(api, withQuery('/v1/log/entries', query))).trimEnd();
  checkReceipt(verifier, receipt, leaf);
  if (valueAt(parseJson(leaf), ['id']) !== id.toLowerCase())
    throw new ProofError('The receipt is for another record.');
  mentionNewKey(verifier, verifier.open(receipt.checkpoint));
  console.error(`Verified: this is entry ${receipt.index} of the log.\n${leaf}`);
  process.stdout.write(text);
}

export async function printCheckpoint(options: VerifyOptions): Promise<void> {
  const [api, verifier] = [configuredApi(), verifierOf(options)];
  const text = await requestText(api, '/v1/log/checkpoint');
  const head = verifier.open(text);
  const since = earlierHead(head, options);
  if (since && since.size > head.size)
    throw new ProofError(
      `The log had ${count(since.size, 'record')}, and now has ${head.size}: it was cut short.`,
    );
  if (since && since.size > 0) {
    const path = withQuery('/v1/log/consistency', { from: since.size, to: head.size });
    if (!isConsistent(since, head, readHashes(await requestText(api, path))))
      throw new ProofError(
        'The log does not start with the records of the earlier checkpoint: it was rewritten.',
      );
    console.error(
      `Verified: the log has only grown, from ${since.size} to ${count(head.size, 'record')}.`,
    );
  }
  mentionNewKey(verifier, head);
  process.stdout.write(text);
}

export async function audit({ json }: { readonly json?: true }): Promise<void> {
  const findings: Finding[] = [];
  let checked = 0;
  await ProgressMeter.during(async (meter) => {
    for await (const page of pagesOf<Page<Finding> & { checked: number }>(
      configuredApi(),
      '/v1/audit',
    )) {
      findings.push(...page.items);
      meter.show('Checking rows', (checked += page.checked));
    }
  });
  const rows = findings.map((finding) => [
    finding.table,
    finding.id,
    finding.problem,
    finding.detail,
  ]);
  if (json) console.log(JSON.stringify({ checked, findings }));
  else if (rows.length > 0) console.log(table([['table', 'row', 'problem', 'detail'], ...rows]));
  else console.log(`Checked ${count(checked, 'row')}: all agree with the sealed log.`);
  if (findings.length > 0) process.exitCode = 1;
}
