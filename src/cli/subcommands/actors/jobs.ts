// The service's bulk jobs, each of which imports some people.
import type { Page } from '../../../store/page.ts';
import {
  allOf,
  configuredApi,
  request,
  withQuery,
  type Endpoint,
} from '../../shared/api-client.ts';
import { count, printPage, type Listed } from '../../shared/output.ts';

export interface Job extends Record<'total' | 'processed' | 'accepted' | 'replayed', number> {
  readonly job_id: string;
  readonly status: 'running' | 'done' | 'stopped';
}

export async function listImports(options: { limit: string; json?: true }): Promise<void> {
  const path = withQuery('/v1/jobs', { order: 'desc', limit: options.limit });
  const columns = ['job_id', 'created_at', 'status', 'stop_reason', 'processed', 'total'];
  printPage(await request<Page<Listed>>(configuredApi(), path), columns, options);
}

/** The newest first, so that none begins because the one before it has ended. */
export async function stopJobs(api: Endpoint, oldestFirst: readonly string[]): Promise<Job[]> {
  const jobs: Job[] = [];
  for (const id of oldestFirst.toReversed())
    jobs.unshift(await request<Job>(api, `/v1/jobs/${encodeURIComponent(id)}/stop`, {}));
  return jobs;
}

export async function stopImports(id: string | undefined): Promise<void> {
  const api = configuredApi();
  const wanted = id ? [{ job_id: id }] : await allOf<Job>(api, '/v1/jobs', { status: 'running' });
  if (wanted.length === 0) console.log('No import is running.');
  const ids = wanted.map(({ job_id }) => job_id);
  for (const { job_id, status, processed, total } of await stopJobs(api, ids))
    console.log(
      status === 'stopped'
        ? `${job_id} stopped after ${processed.toLocaleString('en')} of ${count(total, 'row')}. What it did stays.`
        : `${job_id} had already finished.`,
    );
}
