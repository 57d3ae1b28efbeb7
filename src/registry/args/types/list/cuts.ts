// The ways in which a row can be cut into lines.
import { leadingCount, trailingCount } from './counts.ts';
import { lineReadings, opensLine, type Context, type LineReading } from './line.ts';
import type { Row } from './rows.ts';
import { JOINERS, ONE } from './vocabulary.ts';

export type Cut = readonly LineReading[];

/** More would not be offered anyway, and the bound keeps the work linear. */
export const MOST_CUTS = 5;
/** In words. */
const LONGEST_LINE = 32;
const LONGEST_ROW = 64;
/** The places within one line at which it could have been cut. */
const MOST_PASSED = 3;

const isJoiner = (row: Row, at: number): boolean => JOINERS.has(row[at]?.folded ?? '');

/** Where a line begins that follows the joiners from `at`, as in `and also`. */
function afterJoiners(row: Row, at: number): number {
  let next = at;
  while (isJoiner(row, next) && next < row.length - 1) next += 1;
  return next;
}

/** In `vitamina e e zinco`, only the second `e` joins. */
function joinsAt(row: Row, at: number): boolean {
  const endsName = /^[ey]$/.test(row[at]?.folded ?? '') && /^vit/.test(row[at - 1]?.folded ?? '');
  const isFirst = !isJoiner(row, at - 1) || !joinsAt(row, at - 1);
  return isJoiner(row, at) && at < row.length - 1 && !endsName && isFirst;
}

/** Parts a row at each joiner that has a count beside it: `2 aspirin and a syrup`. */
export function partedAtCounts(context: Context, row: Row): Row[] {
  const parts: Row[] = [];
  let from = afterJoiners(row, 0);
  const afterCount = (): number =>
    from + (leadingCount(context, row.slice(from, from + LONGEST_LINE))?.length ?? 0) + 1;
  for (let at = afterCount(); at < row.length; at += 1) {
    if (!joinsAt(row, at)) continue;
    const next = afterJoiners(row, at);
    const after = row.slice(next, next + LONGEST_LINE);
    const isCounted =
      (ONE.has(after[0]?.folded ?? '') && after.length > 1) ||
      opensLine(context, after) ||
      trailingCount(context, row.slice(Math.max(from, at - 4), at))?.kind === 'marked';
    if (!isCounted) continue;
    parts.push(row.slice(from, at));
    from = next;
    at = afterCount() - 1;
  }
  return [...parts, row.slice(from)];
}

interface End {
  readonly to: number;
  /** Where the next line begins. */
  readonly next: number;
  readonly isSure: boolean;
}

/** With nothing but a space between two lines, only a closed set of names makes the cut sure. */
function endsOf(context: Context, row: Row, from: number): End[] {
  const { of } = context.spec;
  const isClosed = of.type === 'enum' || (of.type === 'id' && of.prefix !== undefined);
  const ends: End[] = [];
  const last = Math.min(row.length, from + LONGEST_LINE);
  for (let to = from + 1; to <= last && ends.length <= MOST_PASSED; to += 1) {
    const [before, after] = [row.slice(from, to), row.slice(to, to + LONGEST_LINE)];
    if (to === row.length) ends.push({ to, next: to, isSure: true });
    else if (joinsAt(row, to)) ends.push({ to, next: afterJoiners(row, to), isSure: true });
    else if (trailingCount(context, before)?.kind === 'marked' && before.length > 2)
      ends.push({ to, next: to, isSure: true });
    else if (opensLine(context, after) && !after[0]?.isAttached)
      ends.push({
        to,
        next: to,
        isSure: isClosed || leadingCount(context, after)?.kind === 'marked',
      });
  }
  return ends;
}

/** A name that is known whole is not cut: `fish and chips`. */
export function cutsOf(context: Context, row: Row): Cut[] {
  if (row.length > LONGEST_ROW) return [];
  const known = new Map<number, Cut[]>([[row.length, [[]]]]);
  function cutsFrom(from: number): Cut[] {
    const cuts = known.get(from) ?? [];
    if (known.has(from)) return cuts;
    for (const { to, next, isSure } of endsOf(context, row, from).toReversed()) {
      const lines = lineReadings(context, row.slice(from, to));
      const rests = lines.length > 0 ? cutsFrom(next) : [];
      for (const line of lines)
        cuts.push(
          ...rests.map((rest): Cut => [isSure ? line : { ...line, trust: 'unsure' }, ...rest]),
        );
      if (rests.length > 0 && lines.some(({ trust }) => trust === 'known')) break;
    }
    const kept = cuts.slice(0, MOST_CUTS);
    known.set(from, kept);
    return kept;
  }
  return cutsFrom(0);
}
