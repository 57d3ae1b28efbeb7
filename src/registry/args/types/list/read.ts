// Reads a list as people write it. Where the words can be read in two ways, the writer is asked.
import { isDeepStrictEqual } from 'node:util';
import { storableText } from '../../../../values/json.ts';
import { mayBeCourtesy, valueWithoutCourtesy, withoutCourtesy } from '../../../wording/courtesy.ts';
import { askWhich, UNREADABLE } from '../../reading.ts';
import type { ArgProblem, ItemSpec, Line, ListSpec, Reading, Writer } from '../../spec.ts';
import { readEnumOrPlural } from '../enum.ts';
import { readId } from '../id.ts';
import { readText } from '../text.ts';
import { canonicalList, inLine, type GivenLine } from './canonical.ts';
import { cutsOf, MOST_CUTS, partedAtCounts, type Cut } from './cuts.ts';
import { isPossible, problemOf, type Context } from './line.ts';
import { rowsOf, typedIn, type Row } from './rows.ts';

const LONGEST_LIST = 8192;
/** These bound the work of a reading. There is room for every item twice, and for courtesy. */
const mostRows = ({ maxLines }: ListSpec): number => 2 * maxLines + 10;
const mostWords = ({ maxLines }: ListSpec): number => 12 * maxLines + 60;
/** As in `order me 2 lattes`. */
const FOR_ME = /^me (?=\d|an? )/;

/** The lines in the order in which they were typed. `isDoubtful`: they must be shown before they run. */
export type Lines = { readonly lines: readonly GivenLine[]; readonly isDoubtful: boolean };

function readItem(spec: ItemSpec, name: string): Reading {
  if (spec.type === 'enum') return readEnumOrPlural(spec, name);
  return spec.type === 'id' ? readId(spec, name) : readText(spec, name);
}

/** Without the courtesy at its ends, unless that is part of a name. */
function withoutPleasantries(context: Context, row: Row): Row[] {
  if (!row.some(({ folded }) => mayBeCourtesy(folded.replace(/[.:]$/, '')))) return [row];
  const typed = typedIn(row);
  const bare = withoutCourtesy(typed) === '' ? '' : valueWithoutCourtesy(typed);
  const isName = (): boolean => context.spec.of.type === 'enum' && cutsOf(context, row).length > 0;
  return bare === typed || isName() ? [row] : rowsOf(bare);
}

function linesOf(cut: Cut): GivenLine[] | ArgProblem {
  const lines: GivenLine[] = [];
  for (const [at, { item, quantity, typed }] of cut.entries()) {
    if ('problem' in quantity) return inLine(at, typed, 'quantity', quantity);
    lines.push({ item, quantity: quantity.value as Line['quantity'], typed });
  }
  return lines;
}

function canonicalOf(spec: ListSpec, cut: Cut): Reading {
  const lines = linesOf(cut);
  return 'problem' in lines ? lines : canonicalList(spec, lines);
}

const isUnsure = (cut: Cut): boolean => cut.some(({ trust }) => trust === 'unsure');

/** Offers each way to read the whole list, if there are few, and else names the first doubtful row. */
function question(context: Context, rows: readonly Row[], cuts: readonly Cut[][]): ArgProblem {
  const possible = cuts.map((each) => {
    const kept = each.filter((cut) => cut.every((line) => isPossible(context, line)));
    return kept.length > 0 ? kept : each.slice(0, 1);
  });
  if (possible.reduce((ways, { length }) => ways * length, 1) >= MOST_CUTS) {
    const at = possible.findIndex(({ length }) => length > 1);
    return inLine(at, typedIn(rows[at] ?? []), 'item', { problem: 'unclear' });
  }
  const readings = possible
    .reduce<Cut[]>((all, each) => all.flatMap((cut) => each.map((more) => [...cut, ...more])), [[]])
    .map((cut) => canonicalOf(context.spec, cut));
  const values = readings.flatMap((reading) => ('value' in reading ? [reading.value] : []));
  const distinct = values.filter(
    (one, at) => values.findIndex((other) => isDeepStrictEqual(one, other)) === at,
  );
  return (distinct.length > 0 ? askWhich(distinct) : readings[0]) as ArgProblem;
}

/**
 * The items of a list of choices are still words. `isKnown` tells whether the app has an item by some
 * name.
 */
export function readLines(
  spec: ListSpec,
  text: string,
  writer: Writer,
  isKnown = (name: string): boolean =>
    spec.of.type === 'enum' && 'value' in readItem(spec.of, name),
): Lines | ArgProblem {
  if (text.length > LONGEST_LIST) return { problem: 'too_long', maxLength: LONGEST_LIST };
  const context = { spec, writer, isKnown, readItem: (name: string) => readItem(spec.of, name) };
  const tooMany = { problem: 'too_many_lines', maxLines: spec.maxLines } as const;
  const whole = rowsOf(text.replace(FOR_ME, ''));
  if (whole.length > mostRows(spec) || whole.flat().length > mostWords(spec)) return tooMany;
  const rows = whole
    .flatMap((row) => withoutPleasantries(context, row))
    .flatMap((row) => partedAtCounts(context, row));

  if (rows.length > mostRows(spec)) return tooMany;

  const cuts: Cut[][] = [];
  for (const [at, row] of rows.entries()) {
    const ways = cutsOf(context, row);
    if (ways.length === 0) return inLine(at, typedIn(row), 'item', problemOf(context, row));
    cuts.push(ways);
  }
  if (cuts.length === 0) return UNREADABLE;
  const cut = cuts.flat(2);
  if (cuts.some(({ length }) => length > 1) || isUnsure(cut)) return question(context, rows, cuts);
  const lines = linesOf(cut);
  return 'problem' in lines
    ? lines
    : { lines, isDoubtful: cut.some(({ trust }) => trust !== 'plain') };
}

/** A list of choices stays text if only its source can tell where a name ends. */
export function readList(spec: ListSpec, typed: string, writer: Writer): Reading {
  const doubtful: string[] = [];
  const ask = (name: string): boolean => {
    doubtful.push(name);
    return false;
  };
  const read = readLines(spec, typed, writer, spec.of.type === 'choice' ? ask : undefined);
  if (doubtful.length > 0) return { value: storableText(typed).trim() };
  if ('problem' in read) return read;
  const reading = canonicalList(spec, read.lines);
  return 'value' in reading && read.isDoubtful ? { ...reading, isDoubtful: true } : reading;
}
