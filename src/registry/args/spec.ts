import type { FileKind } from '../../values/file-kinds.ts';
import type { Language, Translated } from '../../values/language.ts';
import type { Money } from '../../values/money.ts';
import type { Period } from './everyday/day-periods.ts';
import type { FileLocale } from './locale.ts';

export interface MoneySpec {
  readonly type: 'money';
  readonly currency: string;
  /** Bounds in minor units, both inclusive. */
  readonly min: number;
  readonly max: number;
}

export interface IntegerSpec {
  readonly type: 'integer';
  readonly min: number;
  readonly max: number;
}

export interface DecimalSpec {
  readonly type: 'decimal';
  readonly decimals: number;
  /** Canonical decimals, both inclusive. */
  readonly min: string;
  readonly max: string;
  /** As it is shown: `kg`. */
  readonly unit?: string | undefined;
  readonly unitAliases: readonly string[];
}

/** Times of day such as `09:00`, both inclusive. */
export interface Hours {
  readonly min: string;
  readonly max: string;
}

export interface TimeSpec extends Hours {
  readonly type: 'time';
}

export interface DatetimeSpec extends Hours {
  readonly type: 'datetime';
  /** The days of the week that it takes. Sunday is 0. */
  readonly days: readonly number[];
  /** It takes no time that has passed. */
  readonly future: boolean;
}

export interface BooleanSpec {
  readonly type: 'boolean';
  /** Other ways to say yes or no, folded. */
  readonly aliases: readonly (readonly [words: string, value: boolean])[];
}

export interface IdSpec {
  readonly type: 'id';
  /** Upper case, with its separator: `ORD-`. */
  readonly prefix?: string | undefined;
}

export interface EnumSpec {
  readonly type: 'enum';
  readonly values: readonly string[];
  /** Other ways to type a value, by value. */
  readonly aliases: Readonly<Record<string, readonly string[]>>;
  /** How a value is shown, by value. A label may be typed too. */
  readonly labels: Readonly<Record<string, Translated<string>>>;
}

export interface TextSpec {
  readonly type: 'text';
  readonly maxLength: number;
}

/** What a list can hold: types whose canonical value is a string that names a thing. */
export type ItemSpec = IdSpec | EnumSpec | TextSpec | ChoiceSpec;

export interface ListSpec {
  readonly type: 'list';
  readonly of: ItemSpec;
  /** The bounds hold for each item, after equal items have merged. */
  readonly quantity:
    | IntegerSpec
    /** With `count`, a line that does not name the unit is a number of pieces. */
    | (DecimalSpec & { readonly count?: IntegerSpec });
  readonly maxLines: number;
  /** A cart from the business's catalog gives it, and so starts its command. */
  readonly takesCart?: boolean | undefined;
}

/** One line of a list. A whole quantity is a number, and a decimal one is a string. */
export type Line = { readonly item: string; readonly quantity: number | string };

export interface ChoiceSpec {
  readonly type: 'choice';
  /** Its name under `choices` in the handlers' module. */
  readonly source: string;
  /** Of the words that are searched for. */
  readonly maxLength: number;
}

export interface FileSpec {
  readonly type: 'file';
  readonly accept: readonly FileKind[];
  readonly maxBytes: number;
}

/** In degrees. */
export type Coordinates = { readonly latitude: number; readonly longitude: number };

export type ArgSpec =
  | ListSpec
  | MoneySpec
  | IntegerSpec
  | DecimalSpec
  | TimeSpec
  | DatetimeSpec
  | BooleanSpec
  | IdSpec
  | EnumSpec
  | TextSpec
  | ChoiceSpec
  | FileSpec
  | { readonly type: 'location' }
  | { readonly type: 'date'; readonly future?: true }
  | { readonly type: 'phone' };

/** In a phrase, such a slot takes any run of words. */
export function takesText(spec: ArgSpec | undefined): spec is TextSpec | ChoiceSpec {
  return spec?.type === 'text' || spec?.type === 'choice';
}

/** It comes as a message of its own kind, and has no place in a phrase or a sentence. */
export function isAttached(spec: ArgSpec | undefined): boolean {
  return spec?.type === 'file' || spec?.type === 'location';
}

export function hasClock(spec: ArgSpec | undefined): spec is TimeSpec | DatetimeSpec {
  return spec?.type === 'time' || spec?.type === 'datetime';
}

export function hasList({ args }: { readonly args: Readonly<Record<string, ArgSpec>> }): boolean {
  for (const name in args) if (args[name]?.type === 'list') return true;
  return false;
}

/** An argument in canonical form. */
export type ArgValue = string | number | boolean | Money | Coordinates | readonly Line[];

/** What has been typed of a time or a `datetime` so far. Each list holds what may be meant. */
export interface PartialTime {
  readonly dates?: readonly string[] | undefined;
  readonly times?: readonly string[] | undefined;
  readonly periods?: readonly Period[] | undefined;
}

/** What is known of whoever typed an argument. */
export interface Writer {
  readonly language: Language;
  /** Only for a language that comes from a file. */
  readonly locale?: FileLocale | undefined;
  /** Their own number in E.164, which tells their country. */
  readonly phone: string | null;
  /** The date on which they wrote, in the tenant's time zone: `2026-12-21`. */
  readonly today: string;
  /** The tenant's. UTC where no tenant is concerned, as in the registry's checks. */
  readonly timeZone?: string;
  /** Without it, no time counts as past. */
  readonly writtenAt?: Date;
  /** What their earlier messages gave of the value that they are being asked for. */
  readonly partial?: PartialTime | undefined;
  /**
   * Read no everyday forms: number words, multipliers, weekdays or plurals. Keys were stored from
   * such readings before those forms were known, so what a literal reading gives must never change.
   */
  readonly isLiteral?: boolean;
}

/** When a message was written. */
export type Moment = Pick<Writer, 'today' | 'timeZone' | 'writtenAt'>;

/** Why a time was not taken. `partial` is what the answer need not repeat. */
export type TimeProblem = { readonly partial?: PartialTime } & (
  | { readonly problem: 'lacks_time' | 'skipped_time' | 'has_seconds' }
  | {
      readonly problem: 'ambiguous' | 'lacks_date' | 'repeated_time';
      readonly readings: readonly string[];
    }
  | { readonly problem: 'outside_hours'; readonly from: string; readonly to: string }
  | { readonly problem: 'closed_day'; readonly days: readonly number[] }
  /** `meant` is the instant, if the words name just one. A resend of them may have its key. */
  | { readonly problem: 'past'; readonly meant?: string | undefined }
);

/** Why typed words were not taken. Each is put to the person as a question. */
export type ArgProblem =
  | TimeProblem
  | { readonly problem: 'unreadable' }
  /** It reads well, but other words of the message may change it: `half of 100`. */
  | { readonly problem: 'unclear' }
  | { readonly problem: 'too_many_decimals'; readonly decimals: number }
  /** `currency` is the one that the argument takes. */
  | { readonly problem: 'other_currency'; readonly currency: string }
  /** `unit` is the one that the argument takes. */
  | { readonly problem: 'other_unit'; readonly unit: string }
  /** A unit was typed, and the argument has none. */
  | { readonly problem: 'no_unit' }
  /** What may have been meant. A single reading is a suggestion, too unsure to act on. */
  | { readonly problem: 'ambiguous'; readonly readings: readonly ArgValue[] }
  | { readonly problem: 'too_small'; readonly min: ArgValue }
  | { readonly problem: 'too_large'; readonly max: ArgValue }
  | { readonly problem: 'too_many_lines'; readonly maxLines: number }
  /** One line of a list, counted from 1 as it was given, has a problem in one of its parts. */
  | {
      readonly problem: 'in_line';
      readonly line: number;
      readonly typed: string;
      readonly part: 'item' | 'quantity';
      readonly cause: ArgProblem;
    }
  | { readonly problem: 'too_long'; readonly maxLength: number };

/** `isDoubtful`: something was assumed, so a command with this value is shown before it runs. */
export type Reading = { readonly value: ArgValue; readonly isDoubtful?: true } | ArgProblem;
