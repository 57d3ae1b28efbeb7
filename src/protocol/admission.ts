/** What admission needs to know of the record that holds a key. */
export interface DedupRecord {
  readonly fingerprint: string;
  /** Null until the outcome: a command in progress never gives up its key. */
  readonly ttl_expires_at: Date | null;
}

export type Decision = 'first_seen' | 'duplicate_replayed' | 'conflict_rejected';

/** IDS VIII: a live record with another fingerprint is a conflict, never a replay. */
export function admit(fingerprint: string, original: DedupRecord | undefined, at: Date): Decision {
  if (!original || (original.ttl_expires_at && original.ttl_expires_at <= at)) return 'first_seen';
  return original.fingerprint === fingerprint ? 'duplicate_replayed' : 'conflict_rejected';
}
