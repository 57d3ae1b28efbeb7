export const SASL_MECHANISMS = ['plain', 'scram-sha-256', 'scram-sha-512'] as const;

/** The one cluster that subscriptions may deliver to. Only the operator sets it. */
export interface KafkaSettings {
  /** Each as `host:port`. */
  readonly brokers: readonly string[];
  /** The topics that may be written to. `{tenant}` stands for a tenant's id. */
  readonly topics: readonly string[];
  /** PEM texts. With none, the brokers' certificates are checked against Node's authorities. */
  readonly tls: Readonly<Partial<Record<'ca' | 'cert' | 'key', string>>> | undefined;
  readonly sasl:
    | {
        readonly mechanism: (typeof SASL_MECHANISMS)[number];
        readonly username: string;
        readonly password: string;
      }
    | undefined;
}
