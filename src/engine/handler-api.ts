// What the authors of commands write against.
import type { CallbackScheme } from '../effects/callbacks/schemes.ts';
import type { Operation } from '../effects/provider.ts';
import { CODE, FACTS_CHANGED, STALE } from '../protocol/reasons.ts';
import type { Details } from '../registry/args/labels.ts';
import type { Json, JsonObject } from '../values/json.ts';
import type { Language } from '../values/language.ts';

/** The transaction in which the command's key, outcome, evidence and reply are committed. */
export interface Db {
  query<Row = Record<string, unknown>>(text: string, values?: readonly unknown[]): Promise<Row[]>;
}

/**
 * The `db` that Onceward passes. `Db` stays as small as it is, and is the default in the types below,
 * so that a unit test can call a handler with an object of its own.
 */
export interface HandlerDb extends Db {
  /** Resolves to the number of rows that the statement inserted, updated or deleted. */
  execute(text: string, values?: readonly unknown[]): Promise<number>;
}

/** What `loadFile` gives. */
export interface FileContent {
  readonly bytes: Buffer;
  /** By its bytes. */
  readonly mimeType: string;
}

export interface CallingActor {
  readonly id: string;
  /** `id`, and any that the person had before two actors proved to be one. Use it for ownership. */
  readonly ids: readonly string[];
  readonly roles: readonly string[];
  readonly can: (scope: string) => boolean;
}

/** The command that an undo compensates. */
export type Original = {
  readonly command_id: string;
  readonly effect_id: string | null;
  readonly result: Json;
};

/** What came later comes with Onceward's own `db`, so a unit test that makes its own call need not give it. */
type With<D, More> = D extends HandlerDb ? More : unknown;

export interface Contact {
  /** From your directory, or else from their WhatsApp profile, where they may write anything. */
  readonly name: string | null;
  /** With `+` and its country code. Null for an API token, and for someone who hides their number. */
  readonly phone: string | null;
}

export interface Sender {
  readonly actor: Contact;
  /** When the command was written. Judge a deadline by this: `now` moves on while it waits for approval. */
  readonly askedAt: Date;
}

export type Call<Args = JsonObject, D extends Db = Db> = BaseCall<Args, D> & With<D, Sender>;

interface BaseCall<Args, D extends Db> {
  /** In canonical form, with defaults filled in. */
  readonly args: Args;
  readonly note: string | null;
  readonly actor: CallingActor;
  readonly db: D;
  readonly tenantId: string;
  /** Null for an I0 command. */
  readonly commandId: string | null;
  readonly now: Date;
  /** The tenant's, such as `America/Sao_Paulo`. */
  readonly timeZone: string;
  /** Set when this command is the undo of another. */
  readonly original: Original | null;
  /** The revision of the target that an API caller last saw. If it is not the current one, return `stale`. */
  readonly expectedRevision: number | string | null;
  /** What `facts` gave for the prompt that was answered. Null if nothing was asked. */
  readonly facts: JsonObject | null;
  /** By the name of a `file` or `location` argument: the file's name and type, or the place's name and address. */
  readonly details?: Readonly<Partial<Record<string, Details>>>;
}

export interface EndsKeys {
  /**
   * Says that this command cancels an earlier one, so that the same words are a new command from
   * now on. It takes effect when this one commits, and only on a command that executed.
   * With `inPart`, as for a partial refund, the key ends too, but the command is not called cancelled.
   * With `changed`, as for a booking that was moved, it is said to have been changed, and nothing taken back.
   */
  readonly endKey: (
    commandId: string,
    options?: { readonly inPart?: boolean; readonly changed?: boolean },
  ) => void;
}

/**
 * `duplicate`: that key has queued the same before. `conflict`: it has queued something else.
 * `opted_out`: the person has said STOP. `unreachable`: there is no such active person.
 */
export type NotifyStatus =
  'queued' | 'duplicate' | 'conflict' | 'opted_out' | 'unreachable' | 'rate_limited';

export interface Notified {
  /** It is queued, now or by an earlier call. That is not yet delivered. */
  readonly ok: boolean;
  readonly status: NotifyStatus;
}

export interface NotifyOptions {
  /** An actor id, or a phone with `+` and its country code. */
  readonly to: string;
  /** The person gets one notification for each key, such as `ready/ORD-7`. */
  readonly key: string;
  /** For the placeholders in the notification's texts. */
  readonly values?: Readonly<Record<string, unknown>>;
  /** When to send it: within 400 days, as a `Date` or ISO 8601 with an offset. By default, or if that has passed, now. */
  readonly at?: Date | string | undefined;
  /** It is given up if it has not gone by then, as a reminder is once the appointment has begun. */
  readonly until?: Date | string | undefined;
}

export interface Notifies {
  /** Sends one of the registry's `notifications` once this handler's work has committed. */
  readonly notify: (name: string, options: NotifyOptions) => Promise<Notified>;
}

export interface Withdraws {
  /** Takes back the notification with this key when this handler's work commits, unless it has gone. */
  readonly withdraw: (options: Pick<NotifyOptions, 'to' | 'key'>) => void;
}

export interface HandsOver {
  /** Hands the sender's conversation to staff, if this handler succeeds. Onceward tells both sides. */
  readonly handOver: () => void;
}

export interface Done<Result = unknown> {
  readonly ok: true;
  readonly result: Result;
}

export interface Refusal {
  readonly ok: false;
  readonly reason: string;
  readonly details: unknown;
}

export type Verdict<Result = unknown> = Done<Result> | Refusal;

type Eventually<T> = T | Promise<T>;

interface Checked<Args, D extends Db> {
  /**
   * May this actor touch this target? It runs read-only before the key is reserved, so also for a
   * duplicate, and again before execution. Refuse on state, such as "already cancelled", in `run`.
   */
  check?(call: Call<Args, D>): Eventually<Refusal | undefined>;
  /**
   * What will happen that the typed words do not show, such as a total: `done({ total })`. It runs
   * read-only for the prompt, and again before execution. If the two differ, the person is asked again.
   */
  facts?(call: Call<Args, D>): Eventually<Verdict<object>>;
}

/** An I0, I1 or I2 command. All that it does must go through `db`: a turn may be repeated. */
export interface Handler<Args = JsonObject, D extends Db = Db> extends Checked<Args, D> {
  run(
    call: Call<Args, D> & EndsKeys & With<D, Notifies & Withdraws & HandsOver>,
  ): Eventually<Verdict>;
}

export interface Settlement<Request = Json, D extends Db = Db> extends EndsKeys {
  readonly db: D;
  readonly tenantId: string;
  readonly commandId: string;
  readonly effectId: string;
  readonly request: Request;
  /** What `call` gave to `remember`, or null. */
  readonly memo: Json;
  /** It is called again whenever the outcome is corrected. A reversal is `failed`. */
  readonly outcome: 'succeeded' | 'failed';
  /** The outcome that the last call booked, which this one corrects. Null the first time. */
  readonly previous: 'succeeded' | 'failed' | null;
  /** The provider's answer. When a person settled the effect, what it had said before, or null. */
  readonly result: Json;
}

/** The command whose effect is being settled. */
export interface Settled<Args = JsonObject> {
  readonly args: Args;
  /** Who sent it. */
  readonly actorId: string;
  readonly now: Date;
  readonly timeZone: string;
}

/** An I3 command: prepare in a transaction, call with none open, and settle in another. */
export interface EffectHandler<Args = JsonObject, Request = Json, D extends Db = Db>
  extends Checked<Args, D>, Operation<Request> {
  /** Reserves what the effect needs. Its result is stored, as JSON, as the request for `call`. */
  prepare(
    call: Call<Args, D> & With<D, Notifies & Withdraws> & { readonly effectId: string },
  ): Eventually<Verdict<Request>>;
  /** Commits or releases the reservation, in the transaction that records the outcome. */
  settle?(
    settlement: Settlement<Request, D> & With<D, Settled<Args> & Notifies & Withdraws & HandsOver>,
  ): Eventually<void>;
}

export type AnyHandler<Args = unknown, D extends Db = Db> =
  Handler<Args, D> | EffectHandler<Args, unknown, D>;

/** One thing that may be chosen. Other fields are ignored, so a row of a query will do. */
export interface Candidate {
  /** What handlers get, and what goes into the key. A whole number is taken as its digits. */
  readonly id: string | number | bigint;
  /** What people see. */
  readonly label: string;
  /** Shown beside the label in a list to pick from, such as a price. */
  readonly description?: string | null | undefined;
}

export interface ChoiceCall {
  readonly actor: CallingActor;
  /** Read-only. */
  readonly db: Db;
  readonly tenantId: string;
  /** The person's language, for the labels. */
  readonly language: Language;
  readonly now: Date;
}

export interface ChoiceSearch extends ChoiceCall {
  /** As typed, in one line. They are a user's text: pass them as a query's value. */
  readonly words: string;
  /** Candidates beyond this many are ignored. */
  readonly limit: number;
}

export interface ChoiceLookup extends ChoiceCall {
  /** It may come from an API caller, so it may be any text. */
  readonly id: string;
}

/** Where an argument of type `choice` gets its values. Give only what this actor may choose. */
export interface ChoiceSource {
  /** What the words may mean, the likeliest first. */
  search(call: ChoiceSearch): readonly Candidate[] | Promise<readonly Candidate[]>;
  /** The candidate with this id, if there is one. */
  find(call: ChoiceLookup): Candidate | null | undefined | Promise<Candidate | null | undefined>;
}

/** Holds a module to the sources that `onceward registry types` names under `$choices`. */
type RequiredChoices<Args> = Args extends { $choices: infer Name extends string }
  ? { readonly choices: Readonly<Record<Name, ChoiceSource>> }
  : unknown;

/** The default export of the module that `ONCEWARD_HANDLERS` names. */
export interface Handlers<ArgsByHandler = Record<string, unknown>, D extends Db = Db> {
  /** Makes the module's tables and first data. It runs at every start, one replica at a time. */
  setup?(db: D): Eventually<void>;
  /** By the name that the registry's `handler:` uses. */
  readonly handlers: {
    readonly [Name in keyof ArgsByHandler as Exclude<Name, '$choices'>]: AnyHandler<
      ArgsByHandler[Name],
      D
    >;
  };
  /** By the name that an argument's `source:` uses. */
  readonly choices?: Readonly<Record<string, ChoiceSource>>;
  /** Ways to check a provider's callbacks, by the name that its `callback_scheme` setting uses. */
  readonly callbackSchemes?: Readonly<Record<string, CallbackScheme>>;
}

/** The command succeeded. The registry's `reply` reads `result` as `{result.…}`. */
export function done(): Done<null>;
export function done<Result>(result: Result): Done<Result>;
export function done(result: unknown = null): Done {
  return { ok: true, result };
}

/** Nothing happened, and what the handler wrote is rolled back. `reason` is a code: `out_of_stock`. */
export function refuse(reason: string, details: unknown = null): Refusal {
  if (!CODE.test(reason))
    throw new TypeError('A reason is a code such as out_of_stock; put its words in the registry');
  return { ok: false, reason, details };
}

/**
 * The target is not at `expectedRevision`. The caller gets `current`, and the key stays free for
 * their next try. From `check`, it does not keep a duplicate from its replay.
 */
export function stale(current: unknown): Refusal {
  return refuse(STALE, current);
}

/** For `run` or `prepare`, when it finds under its lock that `call.facts` no longer hold. */
export function factsChanged(): Refusal {
  return refuse(FACTS_CHANGED);
}

export function shapeOf(
  handler: AnyHandler | undefined,
): { effect: boolean; lookup: boolean } | undefined {
  return handler && { effect: 'call' in handler, lookup: 'lookup' in handler };
}

export function handler<Args = JsonObject>(definition: Handler<Args, HandlerDb>): Handler<Args> {
  return definition;
}

export function effectHandler<Args = JsonObject, Request = Json>(
  definition: EffectHandler<Args, Request, HandlerDb>,
): EffectHandler<Args, Request> {
  return definition;
}

export function choiceSource(definition: ChoiceSource): ChoiceSource {
  return definition;
}

/** Given the `Args` that `onceward registry types` writes, each handler's `args` are typed, and none may be missing. */
export function defineHandlers<ArgsByHandler = Record<string, unknown>>(
  module: Handlers<NoInfer<ArgsByHandler>, HandlerDb> & RequiredChoices<NoInfer<ArgsByHandler>>,
): Handlers {
  return module;
}
