import type { Logger } from 'pino';
import { Counter, Histogram, Registry } from 'prom-client';
import type { Source } from '../../../effects/callbacks/stored.ts';
import type { EvidenceRecord } from '../../../evidence/records.ts';
import { SECOND } from '../../../values/time.ts';

const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300];

/**
 * `webhook` is the HTTP request, `turn` runs from a message's arrival to its commit, `reply` from
 * that commit to Meta's acceptance, and `provider` is one call or lookup.
 */
export type Phase = 'webhook' | 'turn' | 'reply' | 'provider';

/** The first five are answers to a request. The others are what became of a stored callback. */
export type CallbackOutcome =
  | 'stored'
  | 'duplicate'
  | 'bad_signature'
  | 'wrong_path'
  | 'scheme_failed'
  | 'unknown_reference'
  | 'unanswered'
  | 'not_believed';

/** Counts and logs what this replica does. Its input is evidence, which holds nothing personal. */
export class Metrics {
  readonly registry = new Registry();
  readonly #log: Logger;
  readonly #records = this.#counter('records', 'Evidence records committed', ['tenant', 'type']);
  readonly #decisions = this.#counter('decisions', 'Keys first seen, duplicates and conflicts', [
    'tenant',
    'decision',
  ]);
  readonly #ignored = this.#counter('ignored_updates', 'Webhook updates that led to nothing', [
    'why',
  ]);
  readonly #callbacks = this.#counter('callbacks', "Providers' callbacks, by what became of them", [
    'tenant',
    'provider',
    'outcome',
  ]);
  readonly #latency = new Histogram({
    name: 'onceward_latency_seconds',
    help: 'How long each phase takes',
    labelNames: ['stretch'],
    buckets: BUCKETS,
    registers: [this.registry],
  });

  constructor(log: Logger) {
    this.#log = log;
  }

  /** A record has been committed. */
  countRecord(
    record: Partial<EvidenceRecord> & Pick<EvidenceRecord, 'tenant_id' | 'type' | 'data'>,
  ): void {
    const { tenant_id, type, actor_id, command_id, correlation_id, data } = record;
    const { decision, reason, count = 1 } = data;
    this.#records.inc({ tenant: tenant_id, type });
    if (typeof decision === 'string')
      this.#decisions.inc({ tenant: tenant_id, decision }, Number(count));
    const level = type.startsWith('execution.') || type === 'effect.unknown' ? 'info' : 'debug';
    this.#log[level]({ tenant_id, command_id, correlation_id, actor_id, decision, reason }, type);
  }

  time(phase: Phase, milliseconds: number): void {
    this.#latency.observe({ stretch: phase }, Math.max(milliseconds, 0) / SECOND);
  }

  countIgnored(why: string, count: number): void {
    this.#ignored.inc({ why }, count);
  }

  /** Only for a provider that is configured, or strangers could add labels without end. */
  countCallback({ tenant_id, provider }: Source, outcome: CallbackOutcome): void {
    this.#callbacks.inc({ tenant: tenant_id, provider, outcome });
  }

  #counter(name: string, help: string, labelNames: string[]): Counter {
    return new Counter({
      name: `onceward_${name}_total`,
      help,
      labelNames,
      registers: [this.registry],
    });
  }
}
