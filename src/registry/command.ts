import type { IdempotencyClass } from '../protocol/envelope.ts';
import type { HttpRequest } from '../protocol/provider/http-request.ts';
import type { Shield } from '../protocol/shields.ts';
import type { JsonObject } from '../values/json.ts';
import type { Translated } from '../values/language.ts';
import type { Direction } from '../values/money.ts';
import type { ArgSpec, ArgValue } from './args/spec.ts';
import type { Phrase } from './wording/phrase.ts';

export type Text = Translated<string>;

export type Arg = ArgSpec & {
  /** The value when none is typed, or a date's `today`: see `fallbackOn`. `undefined`: the person is asked. */
  readonly fallback: ArgValue | null | undefined;
  readonly label: Text | undefined;
  readonly ask: Text | undefined;
};

/** It names an argument or one of the handler's facts. */
export interface StepUpCondition {
  readonly arg?: string;
  readonly fact?: string;
  /** In minor units for money. Without it, the fact is a flag. */
  readonly over?: number;
  /** Of a fact that is an amount. */
  readonly currency?: string | undefined;
}

export type StepUp = (
  { readonly method: 'totp' } | { readonly method: 'approval'; readonly scope: string }
) & {
  readonly when: StepUpCondition | undefined;
};

/** A button or a row that starts a command. */
export interface NextStep {
  readonly label: Text;
  readonly command: string;
  /** Templates, by the name of that command's argument. */
  readonly args: JsonObject;
  /** The path of a value without which it is not offered. */
  readonly when: string | undefined;
}

/** How a list in a command's result is shown. */
export interface ResultList {
  readonly item: Text;
  readonly empty: Text | undefined;
  readonly pageSize: number | undefined;
  readonly next: NextStep | undefined;
}

/** What goes with a reply. Each text may hold placeholders. */
export interface Attachments {
  readonly medium:
    | {
        readonly type: 'image' | 'document';
        readonly url: Text;
        readonly filename?: Text | undefined;
      }
    | undefined;
  readonly link: { readonly label: Text; readonly url: Text } | undefined;
}

export interface Outside {
  readonly provider: string;
  readonly timeoutMs: number;
  readonly settleMs: number;
}

/** Each path starts with `args`, `facts` or `request`. */
export interface DeclaredPayment {
  readonly direction?: Direction | undefined;
  readonly amount?: string | undefined;
  /** A code, or a path. */
  readonly currency?: string | undefined;
  readonly in_minor_units?: boolean | undefined;
  readonly payee?: string | undefined;
}

/** A command's definition, checked and with its defaults filled in. */
export interface Command {
  readonly id: string;
  readonly entity: string;
  readonly action: string;
  readonly builtIn: boolean;
  /** Changes with any edit of the declaration, except of `examples`, `payment` or a spelt-out default `outcome`. */
  readonly digest: string;

  readonly summary: Text;
  readonly phrases: Translated<readonly Phrase[]>;
  readonly examples: Translated<readonly string[]>;
  readonly args: Readonly<Record<string, Arg>>;
  readonly target: readonly string[];

  readonly scopes: readonly string[];
  readonly confirm: 'none' | 'simple' | 'strict';
  readonly stepUp: StepUp | undefined;

  readonly class: IdempotencyClass;
  readonly windowMs: number;
  readonly shields: readonly Shield[];
  readonly principal: 'actor' | 'tenant';
  readonly untilTargetChanges: boolean;

  readonly handler: string | undefined;
  readonly outside: Outside | undefined;
  readonly http: HttpRequest | undefined;
  /** Also true of an `outcome` that only spells out the default, which `http` leaves out. */
  readonly declaresOutcome: boolean;
  /** `false` if its effect moves no money. */
  readonly payment?: DeclaredPayment | false | undefined;
  readonly undo: string | undefined;

  readonly reply: Text | undefined;
  readonly pendingReply: Text | undefined;
  readonly replyWith: Attachments | undefined;
  readonly pendingReplyWith: Attachments | undefined;
  readonly lists: Readonly<Record<string, ResultList>>;
  readonly next: readonly NextStep[];
  /** The labels of the handler's facts. */
  readonly facts: Readonly<Record<string, Text>>;
  readonly refusals: Readonly<Record<string, Text>>;
}
