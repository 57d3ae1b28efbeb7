import { setTimeout as sleep } from 'node:timers/promises';
import { loadEnvironment } from '../../../app/environment.ts';
import { readItem, type Result } from '../../../people/sync/item.ts';
import { COUNTRY, homeOf } from '../../../people/sync/phone.ts';
import { readSheet } from '../../../people/sync/sheet/read.ts';
import type { Row, Sheet } from '../../../people/sync/sheet/sheet.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { readBytes } from '../../../store/text-file.ts';
import { valueAt } from '../../../values/json.ts';
import { isTimeZone } from '../../../values/time.ts';
import { allOf, ApiError, configuredApi, request, type Endpoint } from '../../shared/api-client.ts';
import { count, ProgressMeter, terminalSafe } from '../../shared/output.ts';
import { stopJobs, type Job } from './jobs.ts';

type Sendable = Extract<Row, { item: object }>;

interface Options {
  readonly json?: true;
  readonly dryRun?: true;
  readonly country?: string;
  readonly label?: string;
  readonly roles?: string;
}

interface Finding {
  readonly line: number;
  readonly detail: string;
}

interface Tally {
  accepted: number;
  replayed: number;
  readonly quarantined: Finding[];
  readonly warnings: Finding[];
  /** If the import was stopped: how many rows it did not reach, and the first of them. */
  stopped?: { readonly rows: number; readonly line: number };
}

/** Well within the limits of a bulk request. */
const ROWS_A_JOB = 50_000;
const ASK_EVERY_MS = 200;
const LINES_NAMED = 10;

interface SentJob {
  readonly job_id: string;
  readonly start: number;
  readonly rows: readonly Sendable[];
}

async function addResults(api: Endpoint, job: Job, { rows }: SentJob, tally: Tally): Promise<void> {
  tally.accepted += job.accepted;
  tally.replayed += job.replayed;
  const path = `/v1/jobs/${job.job_id}/results`;
  const results = await allOf<Result & { index: number }>(api, path, { has_detail: true });
  for (const { index, status, detail = '' } of results) {
    const findings = status === 'QUARANTINED' ? tally.quarantined : tally.warnings;
    findings.push({ line: rows[index]?.line ?? 0, detail });
  }
  const next = rows[job.processed];
  if (!next) return;
  const { rows: before, line } = tally.stopped ?? { rows: 0, line: next.line };
  tally.stopped = { rows: before + rows.length - job.processed, line };
}

async function sendAndFollow(
  all: readonly Sendable[],
  country: string | undefined,
  tally: Tally,
  interrupted: AbortSignal,
  meter: ProgressMeter,
): Promise<void> {
  const api = configuredApi();
  const jobs: SentJob[] = [];
  // All are sent before any is waited for, so that a change made during the import comes after all of it.
  for (let start = 0; start < all.length; start += ROWS_A_JOB) {
    const rows = all.slice(start, start + ROWS_A_JOB);
    const body = { items: rows.map(({ item }) => item), country };
    const { job_id } = await request<Job>(api, '/v1/actors/batch?mode=bulk', body);
    jobs.push({ job_id, start, rows });
  }
  let done = 0;
  const stopAll = (): Promise<unknown> =>
    stopJobs(
      api,
      jobs.map(({ job_id }) => job_id),
    );
  try {
    for (const sent of jobs) {
      let job: Job;
      for (;;) {
        // The jobs are one file, so stopping one of them stops the rest.
        if (interrupted.aborted || tally.stopped) await stopAll();
        job = await request<Job>(api, `/v1/jobs/${sent.job_id}`);
        done = sent.start + job.processed;
        meter.show('Importing people', done, all.length);
        if (job.status !== 'running') break;
        await sleep(ASK_EVERY_MS);
      }
      await addResults(api, job, sent, tally);
    }
  } catch (error) {
    if (!(error instanceof ApiError) || valueAt(error.problem, ['status']) !== 401) throw error;
    throw new ExplainedError(
      `The token is no longer accepted, after at least ${done.toLocaleString('en')} of ${count(all.length, 'row')}. An import stops when its token is revoked. With another token, "onceward actors imports" shows how far it got.`,
    );
  }
}

/** The first Ctrl-C stops the import on the service, and a second ends this process as usual. */
async function send(rows: readonly Sendable[], { country }: Options, tally: Tally): Promise<void> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  process.once('SIGINT', interrupt);
  await ProgressMeter.during((meter) =>
    sendAndFollow(rows, country, tally, interruption.signal, meter),
  ).finally(() => process.off('SIGINT', interrupt));
}

/** A dry run cannot check roles, rights or phones already in use: only the service knows them. */
function printDryRun(rows: readonly Sendable[], { country }: Options, tally: Tally): void {
  const { ONCEWARD_TIME_ZONE: zone = '' } = loadEnvironment();
  const home = homeOf(isTimeZone(zone) ? zone : 'UTC', country?.toUpperCase());
  for (const { line, item } of rows) {
    const read = readItem(item, home);
    if ('status' in read) {
      tally.quarantined.push({ line, detail: read.detail ?? '' });
      continue;
    }
    const { remark, foreign, ...shown } = read;
    if (remark) tally.warnings.push({ line, detail: remark });
    const { phone, name, roles: add_roles } = shown;
    console.log(JSON.stringify(shown.source_id === null ? { phone, name, add_roles } : shown));
  }
}

function printNotes({ ignored, notes, labels }: Sheet, { label, roles }: Options): void {
  const said = [...notes];
  if (ignored.length > 0) said.push(`These columns are ignored: ${ignored.join(', ')}`);
  if (labels && roles === undefined)
    said.push('Contacts gain no role; give them one with --roles.');
  if (labels?.length && label === undefined)
    said.push(`All contacts are read. With --label, take one of: ${labels.join(', ')}`);
  for (const note of said) console.error(terminalSafe(note));
}

/** A warning often holds for every row, so each is printed once. */
function printFindings(file: string, { quarantined, warnings }: Tally): void {
  for (const { line, detail } of quarantined)
    console.error(terminalSafe(`${file}:${line}: ${detail}`));
  const linesOf = new Map<string, number[]>();
  for (const { line, detail } of warnings)
    if (!linesOf.get(detail)?.push(line)) linesOf.set(detail, [line]);
  for (const [detail, lines] of linesOf) {
    const more = lines.length > LINES_NAMED ? ` and ${lines.length - LINES_NAMED} more` : '';
    const where = lines.slice(0, LINES_NAMED).join(', ') + more;
    console.error(terminalSafe(`${file}:${where}: warning: ${detail}`));
  }
}

export async function importPeople(file: string, options: Options): Promise<void> {
  const { json, dryRun, label } = options;
  const [issue] = COUNTRY.optional().safeParse(options.country).error?.issues ?? [];
  if (issue) throw new ExplainedError(`--country: ${issue.message}.`);
  const roles = options.roles?.split(/[\s,]+/).filter(Boolean);
  const sheet = await readSheet(readBytes(file), { file, maxRows: Infinity, label, roles });
  printNotes(sheet, options);

  const sendable = sheet.rows.filter((row) => 'item' in row);
  const tally: Tally = {
    accepted: 0,
    replayed: 0,
    quarantined: sheet.rows.flatMap((row) =>
      'problem' in row ? [{ line: row.line, detail: row.problem }] : [],
    ),
    warnings: sendable.flatMap(({ line, remark }) => (remark ? [{ line, detail: remark }] : [])),
  };
  if (dryRun) printDryRun(sendable, options, tally);
  else await send(sendable, options, tally);

  const { accepted, replayed, quarantined, warnings, stopped } = tally;
  for (const findings of [quarantined, warnings]) findings.sort((a, b) => a.line - b.line);
  if (json) console.log(JSON.stringify(tally));
  else printFindings(file, tally);
  if (!json && !dryRun)
    console.log(
      `${count(sheet.rows.length, 'row')}: ${accepted.toLocaleString('en')} accepted, ${replayed.toLocaleString('en')} already known, ${quarantined.length.toLocaleString('en')} quarantined.`,
    );
  if (stopped && !json)
    console.log(
      `The import was stopped at line ${stopped.line}, with ${count(stopped.rows, 'row')} left. What it did stays. To go on, import the file again.`,
    );
  if (quarantined.length > 0 || stopped) process.exitCode = 1;
}
