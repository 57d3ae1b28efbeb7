// Turns the choices of a command into ids, and sends it on. A resend is known before any search.
import { mergeLabels } from '../../registry/args/labels.ts';
import {
  isUncut,
  labelsOf,
  withMatches,
  type Label,
  type Mention,
} from '../../registry/args/mentions.ts';
import type { ArgProblem } from '../../registry/args/spec.ts';
import type { JsonObject } from '../../values/json.ts';
import { liveCommandFor } from '../admit/reserve.ts';
import { storyOf } from '../command/history/story.ts';
import type { NeedsFetch, Outcome } from '../command/outcome.ts';
import { audienceOf, type CommandRecord } from '../command/record.ts';
import { conform, draftOf, type Request } from '../command/request.ts';
import { barred } from '../command/rights/permissions.ts';
import { commandWorded, rememberWording, type Way } from '../command/wordings.ts';
import { viewOf, type Work } from '../command/work.ts';
import { read, type Query } from '../execute/read.ts';
import { submit } from '../stages.ts';
import { labelledAs, matchIn, type Found } from './candidates.ts';
import { countInName, cutList } from './lists.ts';
import { seek, type Seeker } from './source.ts';

/** Its `args` hold what was given for each choice, which `mentions` say more of. */
export interface Choosing extends Request, Seeker, Pick<Query, 'fetched'> {
  readonly mentions: readonly Mention[];
}

/** Why a command has not been sent on. */
export type Unchosen =
  /** The source has none or several for the mention `at`. Those before it have their matches. */
  | {
      readonly kind: 'unmatched';
      readonly mentions: readonly Mention[];
      readonly at: number;
      readonly found: Found;
    }
  /** A list cannot be taken as it is, now that the source has been asked. */
  | { readonly kind: 'out_of_bounds'; readonly arg: string; readonly problem: ArgProblem }
  | { readonly kind: 'source_failed' };

export function isUnchosen(result: { readonly kind: string }): result is Unchosen {
  return ['unmatched', 'out_of_bounds', 'source_failed'].includes(result.kind);
}

interface Chosen {
  readonly kind: 'chosen';
  readonly args: JsonObject;
  readonly labels: readonly Label[] | undefined;
  readonly isLoose: boolean;
  /** An earlier command's, taken with no search. */
  readonly isRemembered?: true;
}

const hasWords = ({ mentions }: Choosing): boolean => mentions.some(({ by }) => by === 'words');

const wayOf = ({ mentions }: Choosing): Way =>
  mentions.some(({ isReworded }) => isReworded) ? 'reworded' : 'as_given';

/** Someone else's command with the same key says nothing of what this person may choose. */
async function ownLive(
  work: Work,
  request: Choosing,
  given: JsonObject,
): Promise<CommandRecord | undefined> {
  const { caller, definition } = request;
  const args = conform(work, definition, given);
  const live =
    args && (await liveCommandFor(work, caller, await draftOf(work, { ...request, args })));
  return live && audienceOf(live).some((id) => caller.ids.includes(id)) ? live : undefined;
}

/** The live command that the same words, or the same ids, have led this person to. */
async function earlierCommand(work: Work, request: Choosing): Promise<CommandRecord | undefined> {
  if (request.definition.class === 'I0') return undefined;
  if (!hasWords(request)) return ownLive(work, request, request.args);
  if (wayOf(request) === 'reworded') return undefined;
  const worded = await commandWorded(work, request.caller.ids, request, 'as_given');
  const isPickedOtherwise = labelsOf(request.mentions).some(
    ({ arg, id }) => !worded?.labels?.some((label) => label.arg === arg && label.id === id),
  );
  if (!worded || isPickedOtherwise) return undefined;
  return ownLive(work, request, worded.envelope.args);
}

/**
 * Whoever took aspirin in place of ibuprofen may ask for ibuprofen again, so those words are searched
 * for. But they may as well be a resend.
 */
async function wasReworded(work: Work, request: Choosing): Promise<boolean> {
  if (request.definition.class === 'I0' || !hasWords(request)) return false;
  const worded = await commandWorded(work, request.caller.ids, request, 'reworded');
  // By its arguments, since another command may have taken its place.
  return worded !== undefined && (await ownLive(work, request, worded.envelope.args)) !== undefined;
}

/** The mentions, with one for each line of a list that was still text. */
async function byLine(work: Work, request: Choosing): Promise<Mention[] | Unchosen> {
  const mentions: Mention[] = [];
  for (const mention of request.mentions) {
    const { arg, quantity } = mention;
    const spec = request.definition.args[arg];
    const isWhole = spec?.type === 'list' && quantity === undefined;
    const lines = isWhole ? await cutList(work, request, spec, mention) : [mention];
    if (!lines) return { kind: 'source_failed' };
    if ('problem' in lines) return { kind: 'out_of_bounds', arg, problem: lines };
    mentions.push(...lines);
  }
  return mentions;
}

async function matchAll(work: Work, request: Choosing): Promise<Chosen | Unchosen> {
  const mentions = await byLine(work, request);
  if ('kind' in mentions) return mentions;
  for (const [at, mention] of mentions.entries()) {
    if (mention.match) continue;
    const found = await seek(work, request, mention);
    if (!found) return { kind: 'source_failed' };
    const match = matchIn(found, mention.given);
    if (!match) return { kind: 'unmatched', mentions, at, found };
    mentions[at] = {
      ...mention,
      match: { ...match, isLoose: mention.by === 'words' && match.isLoose },
    };
    const doubt = request.channel !== 'api' && countInName(request.definition, mentions, at);
    if (doubt) return { kind: 'out_of_bounds', arg: mention.arg, problem: doubt };
  }
  const matched = withMatches(request.definition, request.args, mentions);
  if ('problem' in matched) return { kind: 'out_of_bounds', ...matched };
  const isLoose =
    mentions.some(({ match }) => match?.isLoose) ||
    Object.entries(request.definition.args).some(([arg, spec]) => isUncut(spec, request.args[arg]));
  return { kind: 'chosen', args: matched.args, labels: labelsOf(mentions), isLoose };
}

async function choose(work: Work, request: Choosing): Promise<Chosen | Unchosen | Outcome> {
  const { caller, definition } = request;
  if (request.mentions.length === 0)
    return { kind: 'chosen', args: request.args, labels: undefined, isLoose: false };
  const earlier = await earlierCommand(work, request);
  // Whoever picked something that was then refused may pick another with the same words.
  const mayPickAgain =
    earlier &&
    hasWords(request) &&
    (await storyOf(work, await viewOf(work, earlier))).cameToNothing;
  const args = earlier && !mayPickAgain && conform(work, definition, earlier.envelope.args);
  // Loose, so that it is shown before it runs, should the key be freed after all.
  if (args)
    return {
      kind: 'chosen',
      args,
      labels: earlier.labels ?? undefined,
      isLoose: true,
      isRemembered: true,
    };

  const chosen = barred(work, caller, definition) ?? (await matchAll(work, request));
  if (chosen.kind !== 'chosen' || chosen.isLoose) return chosen;
  return { ...chosen, isLoose: Boolean(mayPickAgain) || (await wasReworded(work, request)) };
}

/** Whether each choice was given by its id or its whole label. */
function namesAll({ mentions }: Choosing, labels: readonly Label[] = []): boolean {
  const found = { options: labels, hasMore: false };
  return mentions.every(({ by, given }) => by === 'id' || labelledAs(found, given));
}

/** The same as `resubmit`: it answers a duplicate or a conflict, and starts nothing. */
export async function resubmitChosen(work: Work, request: Choosing): Promise<Outcome | undefined> {
  const earlier = await earlierCommand(work, request);
  const args = earlier && conform(work, request.definition, earlier.envelope.args);
  const labels = earlier?.labels ?? undefined;
  return args && submit(work, { ...request, args, labels, causes: ['assembled'] });
}

/** `submit`, or `read`, for a command whose arguments name choices. */
export async function chooseAndSend(
  work: Work,
  request: Choosing,
): Promise<Outcome | NeedsFetch | Unchosen> {
  const chosen = await choose(work, request);
  if (chosen.kind !== 'chosen') return chosen;
  const { args, isLoose } = chosen;
  const labels = mergeLabels(chosen.labels, request.labels);
  if (request.definition.class === 'I0') return read(work, { ...request, args, labels });

  const { causes: given = [] } = request;
  const causes =
    isLoose && !given.includes('assembled') ? [...given, 'loose_match' as const] : given;
  const outcome = await submit(work, { ...request, args, labels, causes });
  if (hasWords(request) && 'record' in outcome) {
    const { record } = outcome.kind === 'conflict' ? outcome.original : outcome;
    rememberWording(work, request.caller.id, request, wayOf(request), record.id);
  }
  return outcome.kind === 'duplicate' && chosen.isRemembered && !namesAll(request, labels)
    ? { ...outcome, isByWording: true }
    : outcome;
}
