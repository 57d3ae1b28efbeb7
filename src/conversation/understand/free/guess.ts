// What the classifier makes of a sentence: a command to start, a few to offer, or nothing.
import type { Proposer } from '../../../protocol/chat/proposer.ts';
import type { Writer } from '../../../registry/args/spec.ts';
import type { Command } from '../../../registry/command.ts';
import type { Registry } from '../../../registry/registry.ts';
import { withoutCourtesy } from '../../../registry/wording/courtesy.ts';
import { packOf } from '../../languages/pack.ts';
import { findArguments, type Found } from './arguments/find-arguments.ts';
import type { Classifier } from './classifier/classifier.ts';
import { cueAgainst } from './cues.ts';

/** A command that somebody other than the person has picked, with the arguments that our types read. */
export interface Proposal extends Found {
  readonly command: Command;
  readonly by: Exclude<Proposer, 'phrase'>;
}

export type Guess =
  | { readonly kind: 'sure'; readonly proposal: Proposal }
  /** With no `offers`, the sentence is like no command. */
  | { readonly kind: 'unsure'; readonly offers: readonly Command[] }
  /** It says not to do this, so no proposer may start anything. */
  | { readonly kind: 'refusal'; readonly command: Command };

export interface Wording {
  readonly registry: Registry;
  /** Tidied. */
  readonly text: string;
  readonly writer: Writer;
  /** Whether the sender may run a command. */
  readonly usable: (command: Command) => boolean;
}

/** A longer text is a letter, not a request, and its length would slow every reading. */
export const LONGEST_WORDING = 500;
export const MOST_OFFERS = 3;
/** The score at which a command starts, if it leads the next by `LEAD`. */
export const SURE = 0.27;
const LEAD = 0.1;
/** The score at which the best command is offered. Those behind it need half as much. */
const LIKELY = 0.1;

export function guess(classifier: Classifier, wording: Wording): Guess {
  const { registry, writer, usable } = wording;
  if (wording.text.length > LONGEST_WORDING) return { kind: 'unsure', offers: [] };
  const { vocabulary } = packOf(registry, writer.language);
  const text = withoutCourtesy(wording.text, vocabulary?.courtesy);
  const listed = classifier.listedUnder(text);
  if (listed === null) return { kind: 'unsure', offers: [] };
  const scores = listed === undefined ? classifier.scores(text) : [{ command: listed, score: 1 }];
  const likely = scores.filter(({ score }) => score >= LIKELY / 2);
  const ranked = likely.flatMap(({ command: id, score }) => {
    const command = registry.commands.get(id);
    return command && usable(command) ? [{ command, score }] : [];
  });
  const [best, next] = ranked;
  if (!best || best.score < LIKELY) return { kind: 'unsure', offers: [] };

  const { command, score } = best;
  const languages = classifier.languages(text);
  const cue = cueAgainst(command, text, languages);
  if (cue === 'refusal') return { kind: 'refusal', command };
  // Someone who asks for what they may not do has not asked for the next best thing.
  const meansAnother = (scores[0]?.score ?? 0) - score >= LEAD;
  // One word, such as `latte`, may be the late answer to a question.
  const isClear =
    score >= SURE &&
    score - (next?.score ?? 0) >= LEAD &&
    (listed !== undefined || text.includes(' '));
  // A file has no grammar to tell a refusal from a request, so its words of doubt start nothing.
  const isInDoubt = command.class !== 'I0' && listed === undefined && vocabulary?.castsDoubt(text);
  if (cue || isInDoubt || meansAnother || !isClear)
    return { kind: 'unsure', offers: ranked.slice(0, MOST_OFFERS).map((each) => each.command) };
  const found = findArguments(command, text, writer, languages);
  return { kind: 'sure', proposal: { command, ...found, by: 'classifier' } };
}
