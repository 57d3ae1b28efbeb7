// A call to an HTTP provider: with placeholders in a registry, and filled in on the ledger. It carries
// its own rules for reading answers, so that a later edit of the registry changes no effect in flight.
// A field that the command does not declare is absent, as it is in requests that older releases stored.
import type { Json } from '../../values/json.ts';

export const VERDICTS = ['succeeded', 'pending', 'failed', 'reversed'] as const;

/** The values are held as text, since some providers write one code as a number and as a string. */
export type HttpOutcome = Readonly<Record<(typeof VERDICTS)[number], readonly string[]>> & {
  readonly field: string;
  /** What a 2xx answer to the call means when it has no `field`. */
  readonly no_status?: 'succeeded' | 'pending';
};

export const CALL_MEANINGS = ['refused', 'duplicate', 'unknown', 'send_again'] as const;
export const LOOKUP_MEANINGS = ['not_found', 'refused', 'unknown'] as const;

/** An answer fits if it meets every condition that is given. */
export type ErrorRule<Meaning> = {
  /** Without it, any status but a 2xx. */
  readonly status?: number;
  /** What `is` and `contains` read. Without it, `contains` reads the whole body. */
  readonly field?: string;
  readonly is?: string;
  readonly contains?: string;
  readonly means: Meaning;
};

export type HttpRequest = {
  readonly method: string;
  readonly path: string;
  readonly body: Json;
  /** On the ledger it keeps its `{result.…}`, which are filled at each lookup. */
  readonly lookup: string | null;
  readonly encoding?: 'json' | 'form';
  readonly key_header?: string;
  readonly outcome?: HttpOutcome;
  readonly found_at?: string;
  readonly reference_at?: string;
  readonly errors?: readonly ErrorRule<(typeof CALL_MEANINGS)[number]>[];
  readonly lookup_errors?: readonly ErrorRule<(typeof LOOKUP_MEANINGS)[number]>[];
};
