// When a command needs its TOTP code or approval: how that is declared, decided and compared.
import { digest } from '../../values/digest.ts';
import { isList, type Json } from '../../values/json.ts';
import { isMoney } from '../../values/money.ts';
import type { Arg, Command, StepUp, StepUpCondition } from '../command.ts';
import type { Declaration } from '../format/command.ts';
import { below, type Report } from '../problem.ts';
import { quantity } from './arg.ts';

type Declared = NonNullable<Declaration['step_up']>;
type When = NonNullable<Declared['when']>;
type Args = Readonly<Record<string, Arg>>;

function byArgument(name: string, when: When, args: Args, report: Report): StepUpCondition {
  const arg = args[name];
  if (arg?.type !== 'money' && arg?.type !== 'integer')
    report(['arg'], 'name a money or integer argument');
  if (when.over === undefined) report(['over'], 'is missing; add it');
  if (when.currency) report(['currency'], 'an argument has its own currency; remove this');
  const currency = arg?.type === 'money' ? arg.currency : undefined;
  return { arg: name, over: quantity(when.over ?? '0', currency, below(report, 'over')) };
}

function byFact(fact: string, { over, currency }: When, report: Report): StepUpCondition {
  if (over !== undefined)
    return { fact, currency, over: quantity(over, currency, below(report, 'over')) };
  if (currency) report(['over'], 'is missing; add it, or remove currency');
  return { fact };
}

function compileCondition(when: When, args: Args, report: Report): StepUpCondition | undefined {
  const { arg, fact } = when;
  if (arg !== undefined && fact === undefined) return byArgument(arg, when, args, report);
  if (fact !== undefined && arg === undefined) return byFact(fact, when, report);
  report([], 'name either an arg or a fact');
  return undefined;
}

export function compileStepUp(
  { method, scope, when: written }: Declared,
  handler: string | undefined,
  args: Args,
  report: Report,
): StepUp {
  const when = written && compileCondition(written, args, below(report, 'when'));
  if (when?.fact && !handler)
    report(['when', 'fact'], 'facts come from a handler; add one, or name an arg');
  if (method === 'totp') return { method, when };
  if (!scope) report([], 'an approval needs the scope of those who approve; add scope');
  return { method, scope: scope ?? '', when };
}

/**
 * Whether the value of the argument or fact spares a command its step-up. A value that is missing,
 * of another kind or in another currency does not.
 */
export function isSpared(when: StepUpCondition, value: Json | undefined): boolean {
  if (when.over === undefined)
    return value === false || value === '' || (isList(value) && value.length === 0);
  const [size, currency] = isMoney(value) ? [value.minor, value.currency] : [value, undefined];
  const isComparable = when.arg !== undefined || currency === when.currency;
  return isComparable && typeof size === 'number' && size <= when.over;
}

function coversAll(before: StepUpCondition | undefined, after: StepUpCondition): boolean {
  if (!before || before.arg !== after.arg || before.fact !== after.fact) return false;
  if (before.over === undefined || after.over === undefined) return before.over === after.over;
  return before.currency === after.currency && after.over <= before.over;
}

/** Whether an edit may let a command through that would have needed its step-up before. */
export function weakensStepUp(earlier: Command, later: Command): boolean {
  const [before, after] = [earlier.stepUp, later.stepUp];
  if (!before || !after) return Boolean(before);
  if (digest({ ...before, when: null }) !== digest({ ...after, when: null })) return true;
  if (!after.when) return false;
  // Another handler may give a fact of the same name another meaning.
  const hasOtherSource = after.when.fact !== undefined && earlier.handler !== later.handler;
  return hasOtherSource || !coversAll(before.when, after.when);
}
