// Finds a list in a sentence. It takes every word that does not ask for it or belong to another
// argument, so that no item is left out unseen.
import { isNumberWord } from '../../../../registry/args/everyday/number-words.ts';
import { readArg } from '../../../../registry/args/read.ts';
import { askWhich } from '../../../../registry/args/reading.ts';
import type { ListSpec, Reading } from '../../../../registry/args/spec.ts';
import {
  changesList,
  isMeasure,
  JOINERS,
  ONE,
} from '../../../../registry/args/types/list/vocabulary.ts';
import type { Command } from '../../../../registry/command.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import { isFunctionWord } from '../function-words.ts';
import { PAUSE, plainWords } from '../plain-words.ts';
import { ledBy, type Surroundings } from './surroundings.ts';
import type { Candidate, Words } from './words.ts';

interface Search {
  readonly words: Words;
  readonly around: Surroundings;
  /** What the other arguments could be. */
  readonly others: readonly Candidate[];
}

interface Sentence extends Search {
  /** The plain words of the command's phrases. */
  readonly plain: ReadonlySet<string>;
  /** Whether the word at a place only asks, as `can`, `get` and `order` do. */
  asksAt(place: number): boolean;
  countsAt(place: number): boolean;
}

const isCount = ({ writer }: Words, word = ''): boolean =>
  ONE.has(word) || /^[x×]?\d/.test(word) || isNumberWord(word, writer.language);

/** The words before an example's first count, if that plainly opens its list: `I need` 3 plasters. */
function askingIn(example: readonly string[], words: Words): readonly string[] {
  const count = example.findIndex((word) => isCount(words, word));
  const [before, next = PAUSE] = [example.slice(0, Math.max(count, 0)), example[count + 1]];
  const parts = (word: string): boolean => word === PAUSE || JOINERS.has(word);
  const first = before.findIndex((word) => !isFunctionWord(word) && word !== PAUSE);
  return parts(next) || isMeasure(next) || before.slice(first).some(parts) ? [] : before;
}

function sentenceOf(command: Command, search: Search): Sentence {
  const { words } = search;
  const { all, writer } = words;
  // Not the summary's words: "Order coffee" must not make `coffee` a word to pass over.
  const plain = new Set(
    Object.values(command.phrases)
      .flat()
      .flatMap(({ parts }) => parts.flatMap((part) => ('word' in part ? [part.word] : []))),
  );
  const examples = Object.values(command.examples).flat();
  const asking = new Set(examples.flatMap((text) => askingIn(plainWords(text), words)));
  const asks = (word: string): boolean =>
    !changesList(word, word, writer.language) &&
    (word === PAUSE ||
      isFunctionWord(word) ||
      plain.has(word) ||
      asking.has(word) ||
      asking.has(word.replace(/s$/, '')));
  // The `an` of `place an order` counts no item.
  const countsAt = (at: number): boolean =>
    isCount(words, all[at]) && !(ONE.has(all[at] ?? '') && plain.has(all[at + 1] ?? ''));
  return {
    ...search,
    plain,
    countsAt,
    asksAt: (at) => !countsAt(at) && plainWords(all[at] ?? '').every(asks),
  };
}

/** With the word that leads up to it. A bare number that nothing introduces is the list's. */
function claimsOf({ words, around, others }: Search): Span[] {
  return others.flatMap(({ name, from, to }) => {
    if (ledBy(around, words.all[from - 1]).includes(name)) return [{ from: from - 1, to }];
    return words.all.slice(from, to).every((word) => isCount(words, word)) ? [] : [{ from, to }];
  });
}

/** Other arguments are taken off its ends only, so the `large` of `2 large pizzas` stays. */
function listSpan(sentence: Sentence): Span {
  const { all } = sentence.words;
  const claims = claimsOf(sentence);
  let [from, to] = [0, all.length];
  while (from < to) {
    const claim = claims.find((span) => span.from === from);
    if (!claim && !sentence.asksAt(from)) break;
    from = claim?.to ?? from + 1;
  }
  while (to > from) {
    const claim = claims.find((span) => span.to === to && span.from > from);
    // One letter may end a name: `vitamin e`.
    const leadsOn = to < all.length && sentence.asksAt(to - 1) && (all[to - 1] ?? '').length > 1;
    if (!claim && !leadsOn) break;
    to = claim?.from ?? to - 1;
  }
  return { from, to };
}

/** Where the list would begin, if its first words were prose: `my mother needs`, `place an order`. */
function afterProse(sentence: Sentence, { from, to }: Span): number | undefined {
  const { words, plain } = sentence;
  for (let at = from + 1; at <= to && !sentence.countsAt(at - 1); at += 1) {
    const last = words.all[at - 1] ?? '';
    if (at === to) return plain.has(last) ? to : undefined;
    if (JOINERS.has(last) || words.breaksAt(at)) return undefined;
    if (sentence.countsAt(at) && sentence.asksAt(at - 1)) return at;
  }
  return undefined;
}

function listValue(name: string, spec: ListSpec, sentence: Sentence): Candidate[] {
  const { words } = sentence;
  const span = listSpan(sentence);
  const later = afterProse(sentence, span);
  if (span.from >= span.to || later === span.to) return [];
  const read = (from: number): Reading =>
    readArg(spec, words.raw({ from, to: span.to }).replace(/[.,;:!?…]+$/, ''), words.writer);
  // Only the writer can say that those words name no item.
  const shorter = later === undefined ? undefined : read(later);
  const reading = shorter && 'value' in shorter ? askWhich([shorter.value]) : read(span.from);
  return [{ name, ...span, reading }];
}

/** Nothing tells where one list ends and another begins, so each of several is asked for. */
export function listValues(command: Command, search: Search): Candidate[] {
  const lists = Object.entries(command.args).flatMap(([name, spec]) =>
    spec.type === 'list' ? listValue(name, spec, sentenceOf(command, search)) : [],
  );
  if (lists.length <= 1) return lists;
  return lists.map((list) => ({ ...list, reading: { problem: 'unclear' } }));
}
