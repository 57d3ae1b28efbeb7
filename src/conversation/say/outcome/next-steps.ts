// Which of a command's declared next steps a person is offered, and with what arguments.
import type { Caller } from '../../../access/caller.ts';
import { storyOfOne } from '../../../engine/command/history/story.ts';
import type { Standing, View } from '../../../engine/command/outcome.ts';
import { audienceOf } from '../../../engine/command/record.ts';
import { denial, isPaused } from '../../../engine/command/rights/permissions.ts';
import type { Work } from '../../../engine/command/work.ts';
import { cameToNothing } from '../../../protocol/lifecycle.ts';
import { readApiArgs } from '../../../registry/args/from-api.ts';
import { momentOf } from '../../../registry/args/reading.ts';
import type { Command, NextStep } from '../../../registry/command.ts';
import { isList, type Json, type JsonObject } from '../../../values/json.ts';
import { fillJson, lookUp, placeholdersIn } from '../../../values/template.ts';

/** A command, with those of its arguments that are known, in canonical form. */
export type Start = { readonly command: string; readonly args: JsonObject };

/** The command whose next steps a story offers: the one that it stands at, if that stands whole. */
export function standingCommand(
  caller: Caller,
  standing: View & Pick<Standing, 'story' | 'seesCurrent'>,
): View | undefined {
  const { current, state, sequels } = standing.story ?? storyOfOne(standing);
  const { id, reason, erased_at } = current.record;
  const isTheirs = audienceOf(standing.record).some((each) => caller.ids.includes(each));
  const isShown = id === standing.record.id || standing.seesCurrent;
  const isBeingUndone = sequels.some((each) => each.undo_of === id && !cameToNothing(each.state));
  const stands = state === 'executed' && reason === null && !erased_at && !isBeingUndone;
  return isTheirs && isShown && stands ? current : undefined;
}

function isSet(value: Json | undefined): boolean {
  return isList(value) ? value.length > 0 : Boolean(value);
}

/** `undefined` if a value is lacking that the command cannot do without: no default stands in for it. */
function filledArgs(step: NextStep, target: Command, values: JsonObject): JsonObject | undefined {
  const args: Record<string, Json> = {};
  for (const [name, template] of Object.entries(step.args)) {
    const paths = placeholdersIn(JSON.stringify(template));
    if (paths.every((path) => (lookUp(values, path) ?? null) !== null))
      args[name] = fillJson(template, values);
    else if (target.args[name]?.fallback !== null) return undefined;
  }
  return args;
}

/** What a step would start, or `undefined` if it is not offered to this person now. */
export function startOf(
  work: Work,
  caller: Caller,
  step: NextStep,
  values: JsonObject,
): Start | undefined {
  const target = work.registry.commands.get(step.command);
  if (!target || denial(caller, target) || isPaused(work, target)) return undefined;
  if (step.when !== undefined && !isSet(lookUp(values, step.when))) return undefined;
  const given = filledArgs(step, target, values);
  if (!given) return undefined;

  const { args, problems } = readApiArgs(target, given, momentOf(work.tenant.time_zone, work.now));
  const unfit = problems.find(({ problem }) => problem !== 'missing');
  if (unfit) {
    const about = { command: target.id, arg: unfit.arg, problem: unfit.problem };
    work.engine.log.warn(about, 'A next step is not offered, since an argument does not fit');
    return undefined;
  }
  // A default is left to the tap, as it would be to a typed phrase.
  const known = Object.entries(args).filter(([name]) => Object.hasOwn(given, name));
  return { command: target.id, args: Object.fromEntries(known) };
}
