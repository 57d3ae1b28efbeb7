// Finds the arguments that may be any word, such as a payee, by the words around them in the phrases.
import { isNumberWord } from '../../../../registry/args/everyday/number-words.ts';
import { askWhich } from '../../../../registry/args/reading.ts';
import type { ArgSpec } from '../../../../registry/args/spec.ts';
import type { Command } from '../../../../registry/command.ts';
import { takesAnyWord } from '../../../../registry/matching/alignment.ts';
import type { Span } from '../../../../registry/matching/message.ts';
import { DETERMINERS, isFunctionWord, leadsToVerb } from '../function-words.ts';
import { ledBy, type Place, type Surroundings } from './surroundings.ts';
import { covers, overlaps, type Candidate, type Words } from './words.ts';

/** They may stand inside a name. */
const JOINING = new Set('of de da do dos das del'.split(' '));

interface Search {
  readonly words: Words;
  readonly around: Surroundings;
  /** What the other types have read. */
  readonly taken: readonly Span[];
}

/** From `from` to the follower, or else to the clause's end or the next argument. */
function spanAt(search: Search, from: number, follower: string | undefined): Span | undefined {
  const { words, around, taken } = search;
  const leadsOn = (place: number): boolean =>
    !DETERMINERS.has(words.all[place] ?? '') && ledBy(around, words.all[place]).length > 0;
  let to = from;
  while (!words.breaksAt(to) && !covers(taken, to) && !leadsOn(to) && words.all[to] !== follower)
    to += 1;
  if (follower !== undefined && words.all[to] !== follower) return undefined;
  while (to > from && isFunctionWord(words.all[to - 1] ?? '')) to -= 1;
  return to > from ? { from, to } : undefined;
}

/** `ana for lunch` may be one name, or a name and a remark, so both are offered. */
function candidateOf(search: Search, name: string, spec: ArgSpec, span: Span): Candidate[] {
  const { words, around } = search;
  let first = span.from;
  while (DETERMINERS.has(words.all[first] ?? '')) first += 1;
  const head = words.all[first]?.replace(/'s$/, '') ?? '';
  if (first >= span.to || isFunctionWord(head) || around.plain.has(head)) return [];

  const from = spec.type === 'id' ? first : span.from;
  const remark = words.all.findIndex(
    (word, at) => at > first && at < span.to && isFunctionWord(word) && !JOINING.has(word),
  );
  const readings = (remark < 0 ? [span.to] : [remark, span.to]).map((to) =>
    words.read(spec, { from, to }),
  );
  const values = readings.flatMap((reading) => ('value' in reading ? [reading.value] : []));
  const isList = /^(?:and|or|e|ou|y|o)$/.test(words.all[remark] ?? '');
  const [reading] =
    values.length > 1 || (isList && values.length > 0) ? [askWhich(values)] : readings;
  const isUnreadable = !reading || ('problem' in reading && reading.problem === 'unreadable');
  return isUnreadable ? [] : [{ name, from, to: span.to, reading }];
}

function afterLead(search: Search, { name, lead, follower }: Place, spec: ArgSpec): Candidate[] {
  const { all } = search.words;
  return all.flatMap((word, at) => {
    if (word !== lead || leadsToVerb(all[at - 1])) return [];
    // A preposition says enough alone. An article needs the word that follows the slot too.
    const span = spanAt(
      search,
      at + 1,
      DETERMINERS.has(word) && word !== 'a' ? follower : undefined,
    );
    return span ? candidateOf(search, name, spec, span) : [];
  });
}

/** The one word between the verb and a value, as in `pay acme 25`. */
function afterOpener(search: Search, name: string, spec: ArgSpec): Candidate[] {
  const { words, around, taken } = search;
  return words.all.flatMap((word, at) => {
    const isBetween = around.isVerb(words.all[at - 1]) && covers(taken, at + 1);
    const isName = !covers(taken, at) && !isNumberWord(word, words.writer.language);
    return isBetween && isName && !/^(?:back|exactly|only|exatamente|exactamente)$/.test(word)
      ? candidateOf(search, name, spec, { from: at, to: at + 1 })
      : [];
  });
}

export function namedValues(command: Command, search: Search): Candidate[] {
  const named = Object.entries(command.args).filter(
    ([, spec]) => spec.type !== 'list' && takesAnyWord(spec),
  );
  const led = named.flatMap(([name, spec]) =>
    search.around.places
      .filter((place) => place.name === name)
      .flatMap((place) => afterLead(search, place, spec)),
  );
  const [only, another] = named.filter(([, { fallback }]) => fallback === undefined);
  const isLacking = only && !another && !led.some(({ name }) => name === only[0]);
  const all = isLacking ? [...led, ...afterOpener(search, ...only)] : led;
  // Words that would fill two arguments fill neither.
  return all.filter((one) => !all.some((other) => other.name !== one.name && overlaps(one, other)));
}
