// Scores a sentence against each of a registry's own commands. One model holds all languages, since
// people mix them.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { hasChoices } from '../../../../registry/args/mentions.ts';
import type { Command } from '../../../../registry/command.ts';
import { takesAnyWord } from '../../../../registry/matching/alignment.ts';
import type { Registry } from '../../../../registry/registry.ts';
import { withoutCourtesy } from '../../../../registry/wording/courtesy.ts';
import type { Language } from '../../../../values/language.ts';
import { hasPhrases } from '../../../chat.ts';
import { PAUSE, plainWords } from '../plain-words.ts';
import { sentencesOf } from '../sentences.ts';
import { Vocabulary, type Vector } from './features.ts';
import { fit, type Rows } from './fit.ts';
import { Lexicon } from './lexicon.ts';
import type { SparseIndex } from './sparse-index.ts';
import { AMOUNT, NAME, NUMBER, Terms } from './terms.ts';
import { ThingPlaces } from './thing-places.ts';

export interface Score {
  /** The id of a command. */
  readonly command: string;
  /** About 1 for the command's own sentences, and 0 for those that share nothing with them. */
  readonly score: number;
}

export interface Classifier {
  /** Highest first, and only those above 0. */
  scores(text: string): Score[];
  /** The command that has these very words as an example. Null if they are in `not_commands`. */
  listedUnder(text: string): string | null | undefined;
  /** Those that most of the words belong to. All of them, if the words show nothing. */
  languages(text: string): Language[];
}

/** How long training may hold the event loop at a time. */
const SLICE_MS = 4;
/** An amount speaks for the commands that take one, and against the others. */
const AMOUNT_EVIDENCE = 0.2;

/** Built-in words such as `yes` and `approve` are never guessed. */
export function isLearnt(command: Command): boolean {
  return !command.builtIn && hasPhrases(command);
}

/** Equal for sentences that differ only in case, accents, punctuation and courtesy. */
export function sentenceKey(text: string): string {
  return plainWords(withoutCourtesy(text))
    .filter((word) => word !== PAUSE)
    .join(' ');
}

/** A sentence that two commands list belongs to neither. */
function* listings(
  commands: readonly Command[],
  { notCommands }: Registry,
): Generator<void, Model['listed']> {
  const listed = new Map<string, string | null | undefined>();
  for (const { id, examples } of commands) {
    for (const key of new Set(Object.values(examples).flat().map(sentenceKey)))
      listed.set(key, listed.has(key) ? undefined : id);
    yield;
  }
  for (const text of Object.values(notCommands).flat()) {
    listed.set(sentenceKey(text), null);
    yield;
  }
  listed.delete('');
  return listed;
}

function* training(registry: Registry): Generator<void, Classifier> {
  const commands = [...registry.commands.values()].filter(isLearnt);
  const things = commands.some(hasChoices) ? new ThingPlaces() : undefined;
  const [terms, vocabulary, lexicon] = [new Terms(things), new Vocabulary(), new Lexicon()];
  for (const command of commands) {
    terms.learn(command);
    yield;
  }
  for (const text of things ? Object.values(registry.notCommands).flat() : []) {
    things?.learnOther(text);
    yield;
  }

  const vectors: Vector[] = [];
  const rows: Rows[] = [];
  for (const [index, command] of commands.entries()) {
    const from = vectors.length;
    for (const { text, language } of sentencesOf(command)) {
      const found = terms.of(text);
      vectors.push(vocabulary.add(found));
      lexicon.add(found, language, index);
      yield;
    }
    rows.push({ from, to: vectors.length });
  }
  for (const text of Object.values(registry.notCommands).flat()) {
    vectors.push(vocabulary.add(terms.of(text)));
    yield;
  }
  for (const vector of vectors) {
    vocabulary.weigh(vector);
    yield;
  }
  const weights = yield* fit(vectors, rows, vocabulary.size);
  const listed = yield* listings(commands, registry);
  return classifierOf(commands, { terms, vocabulary, lexicon, weights, listed });
}

interface Model {
  readonly terms: Terms;
  readonly vocabulary: Vocabulary;
  readonly lexicon: Lexicon;
  readonly weights: SparseIndex;
  readonly listed: ReadonlyMap<string, string | null | undefined>;
}

/** Apart from `training`, so that its closures do not keep the training's vectors in memory. */
function classifierOf(commands: readonly Command[], model: Model): Classifier {
  const { terms, vocabulary, lexicon, weights, listed } = model;
  const known = commands.map(({ id, args }) => ({
    id,
    takesMoney: Object.values(args).some(({ type }) => type === 'money'),
    takesName: Object.values(args).some(takesAnyWord),
  }));
  return {
    scores(text) {
      const found = terms.of(text);
      const products = weights.times(vocabulary.vectorOf(found));
      const coverage = lexicon.coverage(found, known.length);
      const evidence = found.includes(AMOUNT) ? AMOUNT_EVIDENCE : 0;
      // A name and a number, as in `pay acme 25`, speak against a command that has no use for a name.
      const hasPayee = found.some((term, at) => term === NAME && found[at + 1] === NUMBER);
      return known
        .map(({ id, takesMoney, takesName }, at) => ({
          command: id,
          score:
            (products[at] ?? 0) * Math.sqrt(coverage[at] ?? 0) +
            (takesMoney ? evidence : -evidence) -
            (hasPayee && !takesName ? AMOUNT_EVIDENCE : 0),
        }))
        .filter(({ score }) => score > 0)
        .sort((a, b) => b.score - a.score);
    },
    listedUnder: (text) => listed.get(sentenceKey(text)),
    languages: (text) => lexicon.languages(terms.of(text)),
  };
}

/** The same registry always gives the same classifier. Other work goes on while it is trained. */
export async function train(registry: Registry): Promise<Classifier> {
  const steps = training(registry);
  for (;;) {
    await nextTurn();
    const until = performance.now() + SLICE_MS;
    do {
      const step = steps.next();
      if (step.done) return step.value;
    } while (performance.now() < until);
  }
}
