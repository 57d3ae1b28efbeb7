export interface Finding {
  readonly check: string;
  /** A warning does not keep `serve` from working. `skipped` means that another problem must be fixed first. */
  readonly status: 'ok' | 'warning' | 'failed' | 'skipped';
  readonly detail: string;
  readonly fix?: string;
}

export type Verdict = Omit<Finding, 'check'>;

export const TIMEOUT_MS = 10_000;

export const ok = (detail: string): Verdict => ({ status: 'ok', detail });
export const skipped = (detail: string): Verdict => ({ status: 'skipped', detail });
export const warning = (detail: string, fix: string): Verdict => ({
  status: 'warning',
  detail,
  fix,
});
export const failed = (detail: string, fix?: string): Verdict => ({
  status: 'failed',
  detail,
  fix,
});

/** Whether what is sent there crosses a network in the clear. */
export function isUnencrypted(url: string): boolean {
  const { protocol, hostname } = new URL(url);
  return protocol === 'http:' && !['127.0.0.1', 'localhost', '[::1]'].includes(hostname);
}

const WORST_FIRST: readonly Verdict['status'][] = ['failed', 'warning', 'ok', 'skipped'];

/** Several verdicts as one, a line each. It is as bad as the worst of them, which comes first. */
export function together(verdicts: readonly Verdict[]): Verdict {
  const sorted = WORST_FIRST.flatMap((status) => verdicts.filter((one) => one.status === status));
  const fixes = sorted.flatMap(({ fix }) => fix ?? []);
  return {
    status: sorted[0]?.status ?? 'ok',
    detail: sorted.map(({ detail }) => detail).join('\n'),
    ...(fixes.length > 0 && { fix: fixes.join('\n') }),
  };
}
