// How a replica's connections are shared out.

export const CONNECTIONS = { least: 8, usual: 24, most: 500 } as const;

export interface PoolSize {
  readonly main: number;
  /** Kept for webhooks, and for the reads that a handler waits for while it holds one of the others. */
  readonly spare: number;
}

export function poolSizeOf(total: number): PoolSize {
  const spare = Math.max(2, Math.round(total / 6));
  return { main: total - spare, spare };
}

/** How many transactions one kind of work may have open, so that it alone cannot take every connection. */
export function shareOf({ main }: PoolSize): number {
  return Math.round(main * 0.7);
}
