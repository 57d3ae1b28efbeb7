// OpenTelemetry spans. A command's work moves between replicas through rows, so each row carries the
// span that caused it, and no span takes its parent from the surroundings. With no SDK, the API
// makes no span and nothing is stored. Attributes are ids and codes: never a person's data, and
// never an error's message.
import {
  context,
  isSpanContextValid,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
  type Span,
  type SpanContext,
  type Tracer,
} from '@opentelemetry/api';
import { nameOf } from '../../../protocol/envelope.ts';
import type { Transaction } from '../../../store/transaction.ts';
import { VERSION } from '../../../store/version.ts';
import type { Trace } from '../../../values/ids.ts';
import type { CommandRecord } from '../record.ts';

const TRACEPARENT = /^00-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})$/;

function write(ids: SpanContext | undefined): Trace {
  if (!ids || !isSpanContextValid(ids)) return undefined;
  return `00-${ids.traceId}-${ids.spanId}-${ids.traceFlags.toString(16).padStart(2, '0')}`;
}

function read(stored: Trace): SpanContext | undefined {
  const [, traceId, spanId, flags] = (stored && TRACEPARENT.exec(stored)) || [];
  if (!traceId || !spanId || !flags) return undefined;
  return { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true };
}

function under(parent: Trace): Context {
  const ids = read(parent);
  return ids ? trace.setSpanContext(ROOT_CONTEXT, ids) : ROOT_CONTEXT;
}

/** Asked for each span, since the app may register its SDK after this module has loaded. */
const tracer = (): Tracer => trace.getTracer('onceward', VERSION);

function fail(span: Span, error: unknown): void {
  span.setAttribute('error.type', error instanceof Error ? error.constructor.name : 'unknown');
  span.setStatus({ code: SpanStatusCode.ERROR });
}

/** The span of the app's own HTTP instrumentation, while a request is being answered. */
export function requestTrace(): Trace {
  return write(trace.getSpanContext(context.active()));
}

export function attributesOf({ tenant_id, id, envelope }: CommandRecord): Attributes {
  return {
    'onceward.tenant': tenant_id,
    'onceward.command.id': id,
    'onceward.command.name': nameOf(envelope),
  };
}

/** It is not made the active span, which the queues that a webhook wakes would keep for ever. */
export async function traceWebhook(receive: (trace: Trace) => Promise<void>): Promise<void> {
  const span = tracer().startSpan('webhook', { kind: SpanKind.CONSUMER });
  try {
    await receive(write(span.spanContext()));
  } catch (error) {
    fail(span, error);
    throw error;
  } finally {
    span.end();
  }
}

export interface TracedCall<Result> {
  readonly name: 'handler' | 'provider call' | 'provider lookup' | 'reply';
  readonly parent: Trace;
  readonly attributes: (result: Result) => Attributes;
}

/** Makes the span the active one, so that the app's own spans and HTTP calls go beneath it. */
export function traceCall<Result>(
  call: TracedCall<NoInfer<Result>>,
  run: () => Promise<Result>,
): Promise<Result> {
  if (!call.parent) return run();
  const kind = call.name === 'handler' ? SpanKind.INTERNAL : SpanKind.CLIENT;
  return tracer().startActiveSpan(call.name, { kind }, under(call.parent), (span) => {
    const running = run();
    // Watched from the side: a forgotten `await` is noticed by the very tick in which a handler returns.
    void running
      .then(
        (result) => span.setAttributes(call.attributes(result)),
        (error: unknown) => fail(span, error),
      )
      .finally(() => span.end());
    return running;
  });
}

/**
 * The span of one transaction. Which trace it belongs to is known only once it has found its command,
 * so it starts when it is first needed, dated back. It ends with the commit: a try that is given up
 * and repeated leaves no span.
 */
export class WorkSpan {
  readonly #tx: Transaction;
  readonly #name: string;
  readonly #cause: Trace;
  readonly #startTime = performance.now();
  #joined: CommandRecord | undefined;
  #span: Span | undefined;

  constructor(tx: Transaction, name: 'turn' | 'request' | 'step', cause?: Trace) {
    this.#tx = tx;
    this.#name = name;
    this.#cause = cause;
  }

  /** For a row that this transaction writes. */
  get trace(): Trace {
    return write(this.#started().spanContext());
  }

  /** Goes on with an earlier command's trace, and links to the message that brought it here. */
  join(record: CommandRecord): void {
    this.#joined ??= record;
  }

  describe(record: CommandRecord): void {
    const span = this.#started();
    if (!span.isRecording()) return;
    span.setAttributes({ ...attributesOf(record), 'onceward.command.state': record.state });
  }

  fail(error: unknown): void {
    fail(this.#started(), error);
    this.#started().end();
  }

  #started(): Span {
    if (this.#span) return this.#span;
    const earlier = this.#joined?.trace;
    const cause = earlier ? read(this.#cause) : undefined;
    const options = { startTime: this.#startTime, links: cause ? [{ context: cause }] : [] };
    const span = tracer().startSpan(this.#name, options, under(earlier ?? this.#cause));
    if (span.isRecording()) {
      if (this.#joined) span.setAttributes(attributesOf(this.#joined));
      this.#tx.afterCommit(() => span.end());
    }
    return (this.#span = span);
  }
}
