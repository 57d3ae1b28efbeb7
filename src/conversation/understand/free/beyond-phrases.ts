// Which messages are left to the classifier, and when a phrase that nearly matched says more.
import { isNumberWord } from '../../../registry/args/everyday/number-words.ts';
import { takesText } from '../../../registry/args/spec.ts';
import type { Command } from '../../../registry/command.ts';
import { commandsAbout } from '../../chat.ts';
import { missingFrom } from '../../draft.ts';
import type { Match } from '../match.ts';
import { isOfSummary } from './arguments/surroundings.ts';
import type { Classifier } from './classifier/classifier.ts';
import { cueAgainst } from './cues.ts';
import { DETERMINERS, isFunctionWord } from './function-words.ts';
import { guess, type Guess, type Wording } from './guess.ts';
import { plainWords, wordsIn } from './plain-words.ts';
import { sentencesOf } from './sentences.ts';

type PartialMatch = Extract<Match<Command>, { kind: 'incomplete' | 'bad_argument' | 'leftover' }>;

/** A message of more words than this is no phrase with a typo. */
const LONGEST_TYPO = 5;

const isShort = ({ text }: Wording): boolean => text.split(' ').length <= LONGEST_TYPO;

function isPartial(match: Match<Command>): match is PartialMatch {
  return ['incomplete', 'bad_argument', 'leftover'].includes(match.kind);
}

function isKnownTo(command: Command): (word: string) => boolean {
  const own = new Set(sentencesOf(command).flatMap(({ text }) => plainWords(text)));
  return (word) => own.has(word);
}

function opensWithProse(text: string): boolean {
  const [first = ''] = wordsIn(text);
  return isFunctionWord(first) && !DETERMINERS.has(first);
}

/** The person was writing the phrase, and did not merely begin a sentence with its words. */
function wasMeantAsPhrase(match: PartialMatch, { text, writer }: Wording): boolean {
  const { command, args } = match;
  const hasArgs = Object.keys(args).length > 0;
  if (match.kind === 'leftover') {
    // In `order 2 latte without sugar`, the rest says something that the command cannot take.
    const rest = wordsIn(match.leftover).filter((word) => !isFunctionWord(word));
    const known = rest.filter(isKnownTo(command));
    return command.class !== 'I0' && hasArgs && known.length < rest.length / 2;
  }
  // The `no` of `order 2 lattes, no bagel` refuses one item. `order for me 2 lattes` is no phrase.
  if (match.kind === 'bad_argument' && match.problem.problem === 'in_line')
    return !opensWithProse(match.typed);
  if (cueAgainst(command, text, [writer.language])) return false;
  const swallowsProse = Object.entries(args).some(
    ([name, value]) =>
      takesText(command.args[name]) &&
      typeof value === 'string' &&
      wordsIn(value).some((word) => isFunctionWord(word) && !DETERMINERS.has(word)),
  );
  if (swallowsProse || (hasArgs && isOfSummary(command, text))) return false;
  if (match.kind === 'incomplete') return command.builtIn || missingFrom(command, args).length > 0;
  if (match.problem.problem !== 'unreadable') return match.problem.problem !== 'too_long';
  const typed = wordsIn(match.typed);
  const isKnown = isKnownTo(command);
  return typed.some((word) => /\d/.test(word) || isNumberWord(word, writer.language))
    ? !typed.some(isFunctionWord) || typed.length <= 3
    : !typed.some((word) => isFunctionWord(word) || isKnown(word));
}

/** Whether the classifier is to read this message. It never reads one that a phrase has matched. */
export function isFreeWording(match: Match<Command>, wording: Wording): boolean {
  if (match.kind === 'unknown') return true;
  if (match.kind === 'ambiguous') return false;
  if (match.kind !== 'matched')
    return !match.command.builtIn || Object.keys(match.args).length === 0;
  // But for `help me pay my order`, where the topic names nothing that help could explain.
  const { topic } = match.args;
  return (
    match.command.id === 'onceward.help' &&
    typeof topic === 'string' &&
    commandsAbout(wording.registry, topic).length === 0
  );
}

/** The commands whose first word a short message misspells, as `wrie 25 to acme` does `wire`. */
function mistypedIn(match: Match<Command>, wording: Wording): readonly Command[] {
  if (match.kind !== 'unknown' || !isShort(wording)) return [];
  const [first = ''] = wordsIn(wording.text);
  const isWord = isFunctionWord(first) || match.near.some((command) => isKnownTo(command)(first));
  return isWord ? [] : match.near;
}

/** What is done with free wording. `undefined`: what the phrases made of it stands. */
export function readFreely(
  classifier: Classifier,
  match: Match<Command>,
  wording: Wording,
): Guess | undefined {
  const isListed = classifier.listedUnder(wording.text) !== undefined;
  if (isPartial(match) && !isListed && wasMeantAsPhrase(match, wording)) return undefined;
  const guessed = guess(classifier, wording);
  if (isListed) return guessed;
  const mistyped = mistypedIn(match, wording);
  const isAgreed = guessed.kind === 'sure' && guessed.proposal.command === mistyped[0];
  if (mistyped.length > 0 && !isAgreed && guessed.kind !== 'refusal')
    return { kind: 'unsure', offers: mistyped };
  if (guessed.kind !== 'unsure') return guessed;
  const { offers } = guessed;
  switch (match.kind) {
    case 'unknown':
      return offers.length === 0 && isShort(wording) ? { ...guessed, offers: match.near } : guessed;
    case 'matched':
      return offers.length > 0 || !isShort(wording) ? guessed : undefined;
    case 'leftover':
      return offers.length > 0 && Object.keys(match.args).length === 0 ? guessed : undefined;
    case 'bad_argument':
      return match.problem.problem === 'too_long' && offers[0] === match.command
        ? undefined
        : guessed;
    default:
      return guessed;
  }
}
