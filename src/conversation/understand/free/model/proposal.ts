// Checks the language model's answer against the registry and the person's own text. The model can
// add a doubt and remove none, and the only values that it can add are names.
import { isDeepStrictEqual } from 'node:util';
import { suggestionIn } from '../../../../language-model/suggestion.ts';
import { isNumberWord } from '../../../../registry/args/everyday/number-words.ts';
import { askWhich } from '../../../../registry/args/reading.ts';
import {
  isAttached,
  type ArgSpec,
  type ArgValue,
  type Reading,
} from '../../../../registry/args/spec.ts';
import type { Command } from '../../../../registry/command.ts';
import { takesAnyWord } from '../../../../registry/matching/alignment.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import { withoutCourtesy } from '../../../../registry/wording/courtesy.ts';
import type { Language } from '../../../../values/language.ts';
import { findArguments, type Doubt, type Found } from '../arguments/find-arguments.ts';
import { overlaps, wordsOf, type Words } from '../arguments/words.ts';
import { isLearnt } from '../classifier/classifier.ts';
import { cueAgainst } from '../cues.ts';
import { isFunctionWord } from '../function-words.ts';
import type { Proposal, Wording } from '../guess.ts';

/** The person's words that the model gives for an argument. */
interface Quote extends Span {
  readonly name: string;
  readonly spec: ArgSpec;
}

const LISTING = /^(?:and|or|e|ou|y|o|&)$/;

/** Only whole words count, so `50` is not found in `150`. A word such as `him` names nobody. */
function spanOf(quoted: string, { all, writer }: Words): Span | undefined {
  const wanted = wordsOf(quoted, writer).all;
  if (wanted.every((word) => word === '' || isFunctionWord(word))) return undefined;
  const from = all.findIndex((_, at) => wanted.every((word, next) => all[at + next] === word));
  return from < 0 ? undefined : { from, to: from + wanted.length };
}

function quotesIn(command: Command, given: ReadonlyMap<string, string>, words: Words): Quote[] {
  return Object.entries(command.args).flatMap(([name, spec]) => {
    const span = spanOf(given.get(name) ?? '', words);
    // Our own reading of a list leaves no word out, and the model's might.
    return span && spec.type !== 'list' && !isAttached(spec) ? [{ name, spec, ...span }] : [];
  });
}

/** A name that is one of a list, or that holds a number or another argument, may be cut wrongly. */
function standsApart(quote: Quote, quotes: readonly Quote[], { all, writer }: Words): boolean {
  return !(
    all.slice(Math.max(quote.from - 1, 0), quote.to + 1).some((word) => LISTING.test(word)) ||
    all.slice(quote.from, quote.to).some((word) => isNumberWord(word, writer.language)) ||
    quotes.some((other) => other !== quote && overlaps(quote, other))
  );
}

function weigh(reading: Reading, ours: ArgValue | undefined, isPlainName: boolean): Reading {
  if (!('value' in reading)) return ours === undefined ? reading : askWhich([ours]);
  if (ours === undefined) return isPlainName ? reading : askWhich([reading.value]);
  return isDeepStrictEqual(ours, reading.value) ? reading : askWhich([ours, reading.value]);
}

function withQuotes(found: Found, quotes: readonly Quote[], words: Words): Found {
  const args = new Map(Object.entries(found.args));
  const doubts: Doubt[] = [...found.doubts];
  for (const quote of quotes) {
    const { name, spec } = quote;
    if (doubts.some((doubt) => doubt.name === name)) continue;
    const isPlainName = takesAnyWord(spec) && standsApart(quote, quotes, words);
    // Our own words for a choice are only a guess, and its source judges either.
    const ours = spec.type === 'choice' && isPlainName ? undefined : args.get(name);
    const reading = weigh(words.read(spec, quote), ours, isPlainName);
    if ('value' in reading) args.set(name, reading.value);
    else {
      args.delete(name);
      doubts.push({ name, typed: words.typed(quote), problem: reading });
    }
  }
  return { args: Object.fromEntries(args), doubts };
}

/** `undefined` if the answer names no command that this text may start. */
export function proposalIn(
  answer: string,
  wording: Wording,
  languages: readonly Language[],
): Proposal | undefined {
  const { registry, writer, usable } = wording;
  const suggestion = suggestionIn(answer);
  const command = registry.commands.get(suggestion?.command ?? '');
  if (!suggestion || !command || !isLearnt(command) || !usable(command)) return undefined;
  const text = withoutCourtesy(wording.text);
  if (cueAgainst(command, text, languages)) return undefined;

  const words = wordsOf(text, writer);
  const found = findArguments(command, text, writer, languages);
  const quotes = quotesIn(command, suggestion.quotes, words);
  return { command, ...withQuotes(found, quotes, words), by: 'model' };
}
