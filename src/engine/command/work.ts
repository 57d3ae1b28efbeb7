import type { Logger } from 'pino';
import type { Actor } from '../../access/actors.ts';
import type { Caller } from '../../access/caller.ts';
import type { Connections } from '../../access/connections.ts';
import { loadTenant, type Tenant } from '../../access/tenants.ts';
import type { CallbackScheme } from '../../effects/callbacks/schemes.ts';
import { Ledger, type DueEffect } from '../../effects/ledger.ts';
import type { KafkaSettings } from '../../evidence/kafka/settings.ts';
import type { Sealer } from '../../evidence/log/sealer.ts';
import { catchUp } from '../../keys/installation.ts';
import type { Keyring } from '../../keys/keyring.ts';
import type { LanguageModel } from '../../language-model/client.ts';
import type { Conversation } from '../../protocol/chat/conversation.ts';
import { nameOf } from '../../protocol/envelope.ts';
import type { Notification } from '../../registry/compile/notifications.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Revisions } from '../../registry/revisions/revisions.ts';
import type { HandlerConcurrency, HandlerGate } from '../../scheduling/handler-concurrency.ts';
import type { Batches } from '../../store/batches.ts';
import type { Database } from '../../store/database.ts';
import type { Transaction } from '../../store/transaction.ts';
import type { JsonObject } from '../../values/json.ts';
import type { Clock } from '../../values/time.ts';
import type { Media } from '../../whatsapp/inbound.ts';
import type { Download, DownloadLimits } from '../../whatsapp/media.ts';
import type { Reply } from '../../whatsapp/reply.ts';
import type { Template } from '../../whatsapp/template.ts';
import type { AnyHandler, ChoiceSource } from '../handler-api.ts';
import type { Metrics } from './monitoring/metrics.ts';
import { WorkSpan } from './monitoring/tracing.ts';
import type { Outcome, RunResult, View } from './outcome.ts';
import { Commands } from './queries.ts';
import type { ReceiveFile } from './received-file.ts';
import type { CommandRecord } from './record.ts';

/**
 * The handler of a built-in mutation. It has no savepoint, so it refuses before it writes. `check`
 * precedes `run` in the same transaction, and takes the locks that keep its finding true: a refusal
 * from `run` would hold the key, and be replayed to every admin for the whole window.
 */
export interface AdminAction {
  readonly check?: (work: Work, caller: Caller, view: View) => Promise<RunResult | undefined>;
  /** What the prompt shows besides the command, by name. If it differs at execution, they are asked again. */
  readonly facts?: (work: Work, view: View) => Promise<JsonObject>;
  readonly run: (work: Work, caller: Caller, view: View) => Promise<RunResult>;
}

/** A notification in words, for inside the 24-hour window and for outside it. */
export interface NotificationContent extends Pick<Notification, 'category'> {
  readonly text: string;
  readonly template?: Template | undefined;
}

/** What the engine is given for the life of the process. */
export interface Engine {
  readonly db: Database;
  readonly clock: Clock;
  /** Since when this process has not lost a connection to the database. */
  readonly connectedSince: () => Date;
  readonly log: Logger;
  readonly metrics: Metrics;
  readonly keyring: Keyring;
  readonly sealer: Sealer;
  readonly revisions: Revisions;
  readonly handlers: ReadonlyMap<string, AnyHandler>;
  readonly choices: ReadonlyMap<string, ChoiceSource>;
  /** The handlers' own, by the name that a provider's settings use. */
  readonly callbackSchemes: ReadonlyMap<string, CallbackScheme>;
  /** By the action in a built-in command's id. */
  readonly adminActions: ReadonlyMap<string, AdminAction>;
  readonly connections: Connections;
  readonly languageModel?: LanguageModel | undefined;
  readonly kafka?: KafkaSettings | undefined;
  readonly receiveFile: ReceiveFile;
  readonly confirmTtlMs: number;
  readonly approvalTtlMs: number;
  /** Where people's browsers reach the service, with no slash at the end, if that is known. */
  readonly publicUrl: () => string | undefined;
  readonly sessionTtlMs: number;
  /** How many messages, and prompts from the API, a person may have in a minute. */
  readonly rateLimit: number;
  /** Gets an outcome to someone other than whoever is being answered, in the same transaction. */
  readonly tell: (work: Work, actorId: string, outcome: Outcome) => Promise<void>;
  readonly notifications: {
    word(work: Work, to: Actor, definition: Notification, values: JsonObject): NotificationContent;
    /** A hint that one waits for this person. */
    wake(conversation: Conversation): void;
  };
  /** The same for words that tell of no outcome. */
  readonly say: (work: Work, actorId: string, reply: Reply) => void;
  /** Fetches from Meta a file that someone sent. Call it outside any transaction. */
  readonly download: (
    tenantId: string,
    media: Media,
    limits: DownloadLimits,
  ) => Promise<Download | undefined>;
  /** Runs the transactions of effects' steps. */
  readonly effectSteps: Batches;
  /** Every transaction that may run a handler goes through this. */
  readonly handlerConcurrency: HandlerConcurrency;
  /** How long an API request waits for a handler to have room. */
  readonly handlerWaitMs: number;
  /** A hint that the ledger has something to do, and for which effect if that is known. */
  readonly effectsDue: (effect?: DueEffect) => void;
  /** The places for calls to providers. */
  readonly calls: {
    /** Keeps a place for this effect for a moment, if its provider is busy and has one free. */
    keepPlace(effect: DueEffect): boolean;
    /** Runs a step that is committed as begun, in the place that was kept for it. */
    start(effect: DueEffect, step: () => Promise<boolean>): void;
  };
}

/** An edit or a deletion of a message. */
export interface Retraction {
  /** Whether WhatsApp said which message it was. */
  readonly isNamed: boolean;
  /** The command that this message made or answered. */
  readonly commandId: string | null;
  readonly writtenAt: Date;
}

/** One transaction's worth of work for one tenant, at one moment and one revision. */
export interface Work {
  readonly engine: Engine;
  readonly tx: Transaction;
  readonly now: Date;
  /** When the message that brought this work about was written. */
  readonly writtenAt: Date;
  /** Names that message, or the API request. A redelivery or a retry has the same. */
  readonly requestId?: string;
  readonly tenant: Tenant;
  readonly registry: Registry;
  readonly commands: Commands;
  readonly ledger: Ledger;
  readonly span: WorkSpan;
  /** Set by whoever can put this work off while a handler has no room. */
  readonly concurrency?: HandlerGate | undefined;
  /** Set where a system acts for someone who has said STOP, and who must be asked nothing. */
  readonly mayNotAsk?: boolean;
  /** Set in a turn: a person's edits and deletions that have arrived, and still wait for their own. */
  readonly retractionsOf?: (actorIds: readonly string[]) => Promise<readonly Retraction[]>;
}

export async function openWork(
  engine: Engine,
  tx: Transaction,
  tenant: Tenant,
  {
    writtenAt,
    span = new WorkSpan(tx, 'step'),
    concurrency,
  }: { writtenAt?: Date; span?: WorkSpan; concurrency?: HandlerGate | undefined } = {},
): Promise<Work> {
  await catchUp(tx, engine.keyring, tenant.key_epoch);
  const registry = await engine.revisions.at(tx, tenant.id, tenant.registry_revision, concurrency);
  const now = engine.clock.now();
  const commands = new Commands(tx, engine.keyring, tenant.id);
  const ledger = new Ledger(tx, engine.keyring, tenant.id);
  return {
    engine,
    tx,
    now,
    writtenAt: writtenAt ?? now,
    tenant,
    registry,
    commands,
    ledger,
    span,
    concurrency,
  };
}

export function transact<T>(
  engine: Engine,
  tenantId: string,
  act: (work: Work) => Promise<T> | T,
): Promise<T> {
  const patience = { kind: 'request', waitMs: engine.handlerWaitMs } as const;
  return engine.handlerConcurrency.attempt(tenantId, patience, (concurrency) =>
    engine.db.transaction(async (tx) =>
      act(await openWork(engine, tx, await loadTenant(tx, tenantId), { concurrency })),
    ),
  );
}

export async function liveRegistry({ db, revisions }: Engine, tenantId: string): Promise<Registry> {
  return revisions.at(db, tenantId, (await loadTenant(db, tenantId)).registry_revision);
}

export async function viewOf({ engine, tx }: Work, record: CommandRecord): Promise<View> {
  const { tenant_id, registry_revision } = record.envelope;
  const registry = await engine.revisions.at(tx, tenant_id, registry_revision);
  const definition = registry.commands.get(nameOf(record.envelope));
  if (!definition)
    throw new Error(`Revision ${registry_revision} lacks the definition of ${record.id}`);
  return { record, definition };
}

export async function lockView(work: Work, id: string): Promise<View | undefined> {
  const record = await work.commands.lock(id);
  return record && viewOf(work, record);
}

/** Stages a change to a command whose lock is held. */
export function update(
  work: Work,
  { record, definition }: View,
  changes: Partial<CommandRecord>,
): View {
  return { definition, record: work.commands.save({ ...record, ...changes }, work.now) };
}

export async function tellAll(
  work: Work,
  actorIds: readonly string[],
  outcome: Outcome,
): Promise<void> {
  for (const actorId of actorIds) await work.engine.tell(work, actorId, outcome);
}
