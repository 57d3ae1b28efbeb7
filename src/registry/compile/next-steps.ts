// The buttons that a command's reply offers, each of which starts another command.
import type { Json } from '../../values/json.ts';
import type { Language } from '../../values/language.ts';
import { own } from '../../values/own.ts';
import { placeholdersIn } from '../../values/template.ts';
import { readApiArgs } from '../args/from-api.ts';
import type { DeclaredCommand } from '../checks/across-commands.ts';
import type { Command, NextStep } from '../command.ts';
import type { NextStepDeclaration } from '../format/reply.ts';
import { below, type Report } from '../problem.ts';
import { translate } from './arg.ts';

/** WhatsApp's limits. */
const LONGEST_BUTTON = 20;
const LONGEST_ROW = 24;

export function compileNextStep(
  { label, command, args = {}, when }: NextStepDeclaration,
  language: Language,
): NextStep {
  return { label: translate<string>(label, language), command, args, when };
}

function isConstant(template: Json): boolean {
  return placeholdersIn(JSON.stringify(template)).length === 0;
}

function checkArgs({ args }: NextStep, target: Command, report: Report): void {
  const { problems } = readApiArgs(target, args, { today: '2000-01-01' });
  for (const { arg, problem, detail } of problems) {
    // A value such as `tomorrow` is read afresh for each reply, and may fit on another day.
    const type = target.args[arg]?.type;
    if ((type === 'date' || type === 'datetime') && problem !== 'unreadable') continue;
    const template = own(args, arg);
    if (template !== undefined && (problem === 'unknown' || isConstant(template)))
      report(['args', arg], detail);
  }
}

function checkStep(
  step: NextStep,
  longest: number,
  commands: ReadonlyMap<string, Command>,
  report: Report,
): void {
  if (Object.values(step.label).some((label) => isConstant(label) && label.length > longest))
    report(['label'], `WhatsApp shows at most ${longest} characters; shorten it`);
  const target = commands.get(step.command);
  if (!target || target.builtIn)
    report(['command'], `${step.command} is not a command of this registry; declare it`);
  else if (Object.values(target.phrases).flat().length === 0)
    report(['command'], `${step.command} has no phrases, so it runs only as an undo; give it one`);
  else checkArgs(step, target, report);
}

export function checkNextSteps(
  { command, report }: DeclaredCommand,
  commands: ReadonlyMap<string, Command>,
): void {
  command.next.forEach((step, index) =>
    checkStep(step, LONGEST_BUTTON, commands, below(report, 'next', index)),
  );
  for (const [name, { next }] of Object.entries(command.lists))
    if (next) checkStep(next, LONGEST_ROW, commands, below(report, 'lists', name, 'next'));
}
