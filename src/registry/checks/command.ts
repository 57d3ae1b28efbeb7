// What one command must satisfy before it is published.
import { isList, isObject } from '../../values/json.ts';
import { placeholdersIn } from '../../values/template.ts';
import { DAY, MINUTE } from '../../values/time.ts';
import { PARTS } from '../args/parts.ts';
import { sourceOf } from '../args/types/choice.ts';
import type { Command } from '../command.ts';
import type { Declaration } from '../format/command.ts';
import type { NextStepDeclaration } from '../format/reply.ts';
import { below, type Path, type Report } from '../problem.ts';
import { checkHttp } from './http.ts';

/** What a handler of some name is able to do, or `undefined` when there is none. */
export type HandlerShape = { readonly effect: boolean; readonly lookup: boolean } | undefined;

/** The handlers and providers that this process has. A part that is left out is not checked. */
export interface Runtime {
  readonly handler?: (name: string) => HandlerShape;
  /** Whether the handlers have a source of choices by this name. */
  readonly hasSource?: (name: string) => boolean;
  /** The setting that is missing for a provider, if one is. */
  readonly missingSetting?: (provider: string) => string | undefined;
}

/** The setting that gives the tenant `default` a provider. */
export function settingFor(provider: string): string {
  return provider === 'stripe' ? 'STRIPE_SECRET_KEY' : `PROVIDER_${provider.toUpperCase()}_URL`;
}

/** IDS VI, VIII.C and XI. */
function checkClass(command: Command, declared: Declaration, report: Report): void {
  const { window, justification, shield } = declared.idempotency;
  const here = below(report, 'idempotency');
  if (command.class === 'I0') {
    const asks = {
      confirm: command.confirm !== 'none',
      step_up: declared.step_up,
      undo: declared.undo,
    };
    for (const [field, set] of Object.entries(asks)) {
      if (set) report([field], 'an I0 command only reads; remove this, or give it another class');
    }
  } else if (command.class === 'I2') {
    if (!window) here([], 'an I2 command needs a window; add one, such as window: 10m');
    if (!justification)
      here([], 'an I2 command needs a justification; add one that says why its window is safe');
  } else if (command.windowMs < DAY) {
    const otherwise = command.class === 'I1' ? ', or use class I2 with a justification' : '';
    here(['window'], `an ${command.class} window is at least 24h; raise it${otherwise}`);
  }
  if (command.class === 'I3' && !shield?.length)
    here([], 'an I3 command needs a shield; add shield: [S3] at least');
  if (command.class !== 'I3' && shield?.length)
    here(['shield'], 'only I3 has a shield; remove it, or use class I3');
}

function checkAction(
  command: Command,
  { http, handler, effect, reply }: Declaration,
  report: Report,
): void {
  if (http && handler) report(['handler'], 'a command has a handler or http, not both; remove one');
  if (!http && !handler && !(command.class === 'I0' && reply))
    report([], 'nothing runs it; add handler or http');
  if (effect && (http ?? command.class !== 'I3'))
    report(['effect'], 'is for an I3 command with a handler; remove it');
  if (!http && handler && !effect && command.class === 'I3') {
    report(['handler'], 'an I3 handler calls a provider; add effect: { provider: <name> }');
  }
  if (http && command.class !== 'I3' && (command.class !== 'I0' || http.method !== 'GET')) {
    const fix = `use class I3 with a shield${command.class === 'I0' ? ', or method GET' : ''}`;
    report(['http'], `a call that changes anything outside the database is I3; ${fix}`);
  }
  if (command.pendingReply && command.class !== 'I3')
    report(['pending_reply'], 'only an I3 command can be pending; remove it');
  if (command.pendingReplyWith && !command.pendingReply)
    report(['pending_reply_with'], 'it goes with pending_reply; add that too');
  if (http?.method === 'GET' && http.body !== undefined)
    report(['http', 'body'], 'a GET has no body; remove it');
  if (http && !http.lookup && command.shields.includes('S4')) {
    report(['http'], 'shield S4 looks the effect up; add lookup, such as /payouts/{effect_id}');
  }
  const outside = below(report, http ? 'http' : 'effect');
  if ((command.outside?.timeoutMs ?? 0) > 5 * MINUTE)
    outside(['timeout'], 'is at most 5m; lower it');
  if ((command.outside?.settleMs ?? 0) > 7 * DAY) outside(['settle'], 'is at most 7d; lower it');
}

function checkPlaceholders(command: Command, declared: Declaration, report: Report): void {
  const args = Object.keys(command.args);
  function check(value: unknown, path: Path, extra: readonly string[]): void {
    if (isList(value) || isObject(value)) {
      for (const [name, inner] of Object.entries(value)) check(inner, [...path, name], extra);
    }
    for (const placeholder of typeof value === 'string' ? placeholdersIn(value) : []) {
      const [root = '', ...rest] = placeholder.split('.');
      const arg = command.args[root];
      const parts = ['', ...((arg && PARTS[arg.type]) ?? [])];
      if (extra.includes(root) || (args.includes(root) && parts.includes(rest.join('.')))) continue;
      const known = args.includes(root)
        ? parts.map((part) => (part ? `${root}.${part}` : root))
        : [...args, ...extra];
      report(path, `{${placeholder}} has no value here; use one of ${known.join(', ')}`);
    }
  }
  const mutation = command.class === 'I0' ? [] : ['command_id'];
  const { path = null, body = null, lookup = null } = declared.http ?? {};
  const sent =
    command.class === 'I0'
      ? ['actor_id']
      : ['effect_id', 'command_id', 'actor_id', 'note', 'original', 'expected_revision'];
  check({ path, body }, ['http'], sent);
  check(lookup, ['http', 'lookup'], args.includes('result') ? sent : [...sent, 'result']);
  check(declared.reply, ['reply'], ['result', ...mutation]);
  check(declared.pending_reply, ['pending_reply'], ['result', ...mutation]);
  check(declared.reply_with, ['reply_with'], ['result', ...mutation]);
  check(declared.pending_reply_with, ['pending_reply_with'], ['result', ...mutation]);
  check(declared.refusals, ['refusals'], ['result', ...mutation]);
  const checkStep = (step: NextStepDeclaration, at: Path, extra: readonly string[]): void =>
    check({ ...step, when: step.when && `{${step.when}}` }, at, [...extra, 'result', ...mutation]);
  for (const [name, { next, ...texts }] of Object.entries(declared.lists)) {
    check(texts, ['lists', name], ['item', 'result']);
    if (next) checkStep(next, ['lists', name, 'next'], ['item']);
  }
  declared.next?.forEach((step, index) => checkStep(step, ['next', index], []));
}

function checkPayment({ payment, args, handler, class: kind }: Command, report: Report): void {
  if (!payment) return;
  if (kind !== 'I3') report([], 'only an I3 command is on the ledger; remove it');
  for (const field of ['amount', 'currency', 'payee'] as const) {
    const [root, name = ''] = payment[field]?.split('.') ?? [];
    if (root === 'args' && !Object.hasOwn(args, name))
      report([field], `${name} is not an argument; declare it under args`);
    if (root === 'facts' && !handler) report([field], 'only a handler has facts');
  }
  const [root, name = ''] = payment.amount?.split('.') ?? [];
  if (root === 'args' && args[name] && args[name].type !== 'money' && !payment.currency)
    report(['amount'], `${name} is not of type money; add currency`);
  if (!payment.amount && (payment.currency ?? payment.in_minor_units))
    report([], 'currency and in_minor_units go with amount; add that too');
}

export function checkRuntime(
  command: Command,
  { handler, hasSource, missingSetting }: Runtime,
  report: Report,
): void {
  for (const [name, arg] of Object.entries(command.args)) {
    const source = sourceOf(arg);
    if (source !== undefined && hasSource?.(source) === false)
      report(
        ['args', name],
        `there is no source ${source}; add it under choices in the module that ONCEWARD_HANDLERS names`,
      );
  }
  const setting = command.outside && missingSetting?.(command.outside.provider);
  if (setting)
    report([command.http ? 'http' : 'effect', 'provider'], `has no address; set ${setting}`);
  if (!command.handler || !handler) return;

  const shape = handler(command.handler);
  const here = below(report, 'handler');
  if (!shape)
    here(
      [],
      `there is no handler ${command.handler}; add it to the module that ONCEWARD_HANDLERS names`,
    );
  else if (shape.effect && command.class !== 'I3')
    here([], 'calls a provider, so it is I3; use class I3 with a shield');
  else if (!shape.effect && command.class === 'I3')
    here([], 'an I3 handler needs prepare and call; use effectHandler');
  else if (!shape.lookup && command.shields.includes('S4'))
    here([], 'shield S4 looks the effect up; give the handler a lookup');
}

export function checkCommand(
  command: Command,
  declared: Declaration,
  runtime: Runtime,
  report: Report,
): void {
  checkClass(command, declared, report);
  checkAction(command, declared, report);
  if (declared.http) checkHttp(command, declared.http, below(report, 'http'));
  checkPlaceholders(command, declared, report);
  checkPayment(command, below(report, 'payment'));
  checkRuntime(command, runtime, report);
  command.target.forEach((name, index) => {
    if (!Object.hasOwn(command.args, name))
      report(['target', index], `${name} is not an argument; declare it under args`);
  });
}
