// What a message would mean, for whoever edits the registry. Nothing is run or stored.
import { callerWith } from '../../access/caller.ts';
import { conformAsked } from '../../engine/choose/lists.ts';
import { envelopeOf } from '../../engine/command/request.ts';
import { isPaused } from '../../engine/command/rights/permissions.ts';
import type { Work } from '../../engine/command/work.ts';
import type { Envelope } from '../../protocol/envelope.ts';
import { fingerprintOf, keyOf } from '../../protocol/key.ts';
import { mentionsIn } from '../../registry/args/mentions.ts';
import { momentOf } from '../../registry/args/reading.ts';
import { sourceOf } from '../../registry/args/types/choice.ts';
import type { Command } from '../../registry/command.ts';
import type { JsonObject } from '../../values/json.ts';
import { missingFrom } from '../draft.ts';
import type { Classifier } from './free/classifier/classifier.ts';
import { interpret } from './interpret.ts';
import { readWithLines } from './line-breaks.ts';
import type { Match } from './match.ts';
import { tryReading, type TrialReading } from './try-reading.ts';

export interface Trial {
  readonly command: string | null;
  /** Why the person would get a question, if they would. */
  readonly problem: string | null;
  readonly envelope: Envelope | null;
  /** Null for an I0 command too, which takes none. */
  readonly idempotency_key: string | null;
  readonly fingerprint: string | null;
  /** What would be searched for. No source runs here, so with any of these there is no envelope yet. */
  readonly searches: { arg: string; source: string; words: string }[];
  /** The fields above go by the phrases alone. This one goes by free wording too. */
  readonly reading: TrialReading;
}

const idsOf = (commands: readonly Command[]): string =>
  [...new Set(commands.map(({ id }) => id))].join(', ');

function problemOf(match: Match<Command>): string {
  switch (match.kind) {
    case 'unknown':
      return match.near.length > 0
        ? `No phrase matches. It is near: ${idsOf(match.near)}`
        : 'No phrase matches';
    case 'ambiguous':
      return `It has ${match.readings.length} readings, of: ${idsOf(match.readings.map(({ command }) => command))}`;
    case 'bad_argument':
      return `${match.name}: "${match.typed}" is ${match.problem.problem.replaceAll('_', ' ')}`;
    case 'leftover':
      return `These words are left over: "${match.leftover}"`;
    default:
      return `It lacks: ${missingFrom(match.command, match.args).join(', ') || 'the rest of its phrase'}`;
  }
}

type Phrased = Omit<Trial, 'reading'>;

const NO_ENVELOPE = { envelope: null, idempotency_key: null, fingerprint: null };

function searchesOf(command: Command, args: JsonObject): Trial['searches'] {
  return mentionsIn(command, args, () => 'words').map(({ arg, given: words }) => {
    const spec = command.args[arg];
    return { arg, source: (spec && sourceOf(spec)) ?? '', words };
  });
}

function ofPhrase(
  work: Work,
  match: Match<Command>,
  note: string | null,
  actorId: string,
): Phrased {
  const { registry } = work;
  const args = match.kind === 'matched' && conformAsked(work, match.command, match.args);
  if (!args) {
    const command = 'command' in match ? match.command.id : null;
    return { command, problem: problemOf(match), ...NO_ENVELOPE, searches: [] };
  }
  const searches = searchesOf(match.command, args);
  if (searches.length > 0)
    return { command: match.command.id, problem: null, ...NO_ENVELOPE, searches };
  const origin = {
    caller: callerWith(actorId, [], registry),
    channel: 'whatsapp',
    forwarded: false,
  } as const;
  const envelope = envelopeOf(work, { ...origin, definition: match.command, args, note });
  const [idempotency_key, fingerprint] =
    match.command.class === 'I0' ? [null, null] : [keyOf(envelope), fingerprintOf(envelope)];
  return {
    command: match.command.id,
    problem: null,
    envelope,
    idempotency_key,
    fingerprint,
    searches,
  };
}

export function tryPhrase(
  work: Work,
  classifier: Classifier,
  message: string,
  actorId: string,
): Trial {
  const { registry, tenant, now } = work;
  const writer = { language: registry.language, phone: null, ...momentOf(tenant.time_zone, now) };
  const usable = (command: Command): boolean => !isPaused(work, command);
  const { text, note, match, language } = readWithLines(registry, message, (words) =>
    interpret(registry, words, writer, false, usable),
  );
  const wording = { registry, text, writer: { ...writer, language }, usable };
  return {
    ...ofPhrase(work, match, note, actorId),
    reading: tryReading(classifier, match, wording),
  };
}
