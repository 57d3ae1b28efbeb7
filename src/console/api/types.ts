// The parts of the API's answers that the console reads. /openapi.json has them whole.

export interface Page<Item> {
  readonly items: readonly Item[];
  readonly next_cursor: string | null;
}

export interface Me {
  readonly tenant_id: string;
  readonly caller_id: string;
  readonly scopes: readonly string[];
  readonly grantable_roles: readonly string[];
  readonly operator: boolean;
  readonly time_zone: string;
  /** Set for a person who signed in from chat. */
  readonly session?: Pick<ConsoleSession, 'id' | 'name' | 'expires_at'>;
}

export interface ConsoleSession {
  readonly id: string;
  readonly actor_id: string;
  readonly name: string | null;
  readonly started_at: string;
  readonly expires_at: string;
}

export type Status = 'executed' | 'in_progress' | 'failed' | 'rejected' | 'compensated';

export interface Overview {
  readonly buckets: readonly ({ readonly from: string } & Record<Status, number>)[];
  readonly duplicates: number;
  readonly conflicts: number;
  readonly backlog: Record<'messages' | 'replies' | 'effects' | 'unsealed', number>;
  readonly attention: Record<
    'effects' | 'parked_messages' | 'undeliverable_replies' | 'dead_letters' | 'held_roles',
    number
  >;
}

export interface Envelope {
  readonly command_id: string;
  readonly actor_id: string;
  readonly effective_actor_id: string;
  readonly args: Readonly<Record<string, unknown>>;
  readonly intent: { readonly target: Readonly<Record<string, unknown>> | null };
  readonly command_kind: string;
  readonly note: string | null;
  readonly correlation_id: string;
  readonly source: { readonly channel: string; readonly written_at: string };
  readonly registry_revision: number;
}

export interface Label {
  readonly arg: string;
  readonly id: string;
  readonly label: string;
  /** A file has a type, and a location has none. */
  readonly details?: { readonly mime_type?: string };
}

export type PersonBrief = Pick<Actor, 'id' | 'name' | 'phone'>;

export interface Command {
  readonly command_id: string;
  readonly command: string;
  readonly idempotency_key: string;
  readonly status: Status;
  readonly state: string;
  readonly reason: string | null;
  readonly summary: string;
  readonly result: { readonly original_command_id?: string } | null;
  readonly envelope: Envelope;
  readonly labels: readonly Label[];
  readonly sender: PersonBrief | null;
  readonly amount: { readonly currency: string; readonly decimal: string } | null;
  readonly payee: string | null;
  readonly reference: string | null;
  readonly created_at: string;
  readonly ttl_expires_at: string | null;
  readonly erased_at: string | null;
  readonly story: Pick<Command, 'command_id' | 'state' | 'reason' | 'summary'> & {
    readonly since: string | null;
    readonly followed_by: string | null;
    readonly undo: Pick<Command, 'command_id' | 'state'> | null;
  };
}

export interface Why {
  readonly matched: readonly { readonly field: string; readonly value: string }[];
  readonly ignored: readonly string[];
}

export interface Findings {
  readonly people: readonly (Why & { readonly person: PersonBrief })[];
  readonly commands: readonly (Why & { readonly command: Command })[];
  readonly records: readonly (Why & {
    readonly record: Pick<EvidenceRecord, 'id' | 'type' | 'at' | 'command_id'>;
  })[];
  readonly has_more: boolean;
  readonly indexing: boolean;
}

export interface Step {
  readonly at: string;
  readonly type: string;
  readonly record_id: string | null;
  readonly sentence: string;
  readonly text: string | null;
  readonly delivery: string | null;
}

export interface Effect {
  readonly id: string;
  readonly command_id: string;
  readonly provider: string;
  readonly shields: readonly string[];
  readonly state: string;
  readonly reason: string | null;
  readonly attention: 'unknown' | 'contradicted' | 'reversed' | 'disputed' | 'unbooked' | null;
  readonly attempts: number;
  readonly request: unknown;
  readonly settles_at: string | null;
  readonly created_at: string;
}

export interface Stuck {
  readonly id: string;
  readonly actor_id: string;
  readonly text: string | null;
  readonly created_at: string;
  readonly attempts?: number;
  readonly error_code?: number | null;
}

export interface Subscription {
  readonly id: string;
  readonly url: string;
  readonly attempts: number;
  readonly failing_since: string | null;
  readonly last_error: string | null;
}

export interface DeadLetter {
  readonly record_id: string;
  readonly attempts: number;
  readonly last_error: string;
  readonly redriving: boolean;
  readonly created_at: string;
}

export interface EvidenceRecord {
  readonly id: string;
  readonly type: string;
  readonly at: string;
  readonly actor_id: string | null;
  readonly command_id: string | null;
  readonly data: Readonly<Record<string, unknown>>;
}

export type Files = Readonly<Record<string, string>>;

export interface Registry {
  readonly revision: number;
  readonly files: Files;
}

export interface Revision {
  readonly revision: number;
  readonly created_by: string | null;
  readonly created_at: string;
}

export interface Definition {
  readonly id: string;
  readonly summary: string;
  readonly phrases: readonly string[];
  readonly class: string;
  readonly window_ms: number | null;
  readonly shields: readonly string[];
  readonly scopes: readonly string[];
  readonly confirm: string;
  readonly step_up: string | null;
  readonly paused: boolean;
}

export interface NotUnderstood {
  readonly text: string;
  readonly language: string;
  readonly count: number;
  readonly people: number;
  readonly last_at: string;
}

export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly message: string;
  /** It does not keep the files from being published. */
  readonly isWarning?: true;
}

export interface Check {
  readonly revision: number;
  readonly problems: readonly Problem[];
  readonly warnings: readonly Readonly<Record<'code' | 'about' | 'message', string>>[];
  readonly notices: Check['warnings'];
  readonly in_progress: readonly string[];
  readonly diff: string;
}

export interface Actor {
  readonly id: string;
  readonly phone: string | null;
  readonly user_id: string | null;
  readonly name: string | null;
  readonly language: string | null;
  readonly roles: readonly string[];
  readonly held_roles: readonly string[];
  readonly on_hold: boolean;
  readonly identity_version: number;
  readonly opted_out: boolean;
  readonly marketing_opted_out: boolean;
  readonly active: boolean;
  readonly merged_into: string | null;
  readonly erased_at: string | null;
  readonly source_id: string | null;
}

export interface Token {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly string[];
  readonly created_by: string;
  readonly created_at: string;
  readonly revoked_at: string | null;
}
