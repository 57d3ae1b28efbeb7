// Matches a message that may have courtesy around it, so that none of that enters an argument.
import { hasList, takesText, type ArgValue } from '../../registry/args/spec.ts';
import type { Command } from '../../registry/command.ts';
import { takesAnyWord } from '../../registry/matching/alignment.ts';
import {
  courtesyAround,
  losesPartOfName,
  textBetween,
  valueWithoutCourtesy,
  withoutCourtesy,
  withoutPleases,
  type OwnCourtesy,
  type Piece,
} from '../../registry/wording/courtesy.ts';
import { fold } from '../../registry/wording/words.ts';
import type { Language } from '../../values/language.ts';
import type { Match } from './match.ts';

export type Matched = Extract<Match<Command>, { kind: 'matched' }>;

/** A match, and the languages that its phrase belongs to. */
export interface Found {
  readonly match: Match<Command>;
  readonly spoken: () => readonly Language[];
}

/** Each cut costs a match, so a longer message is tried only whole and bare. */
const LONGEST_CUT_EVERY_WAY = 300;

/** The message with some of its courtesy cut off. */
interface Cut {
  readonly text: string;
  /** The words of the courtesy that it keeps at each end, folded. */
  readonly leading: readonly string[];
  readonly trailing: readonly string[];
}

/** The arguments that take any word, by name. */
export function openArgs({ command, args }: Matched): [string, string][] {
  return Object.entries(args).flatMap(([name, value]): [string, string][] => {
    const spec = command.args[name];
    return spec && spec.type !== 'list' && takesAnyWord(spec) && typeof value === 'string'
      ? [[name, value]]
      : [];
  });
}

export function movesMoney({ class: kind, args }: Command): boolean {
  return (
    kind === 'I3' || (kind !== 'I0' && Object.values(args).some(({ type }) => type === 'money'))
  );
}

const wordsIn = (text: string): string[] =>
  fold(text)
    .split(/[ ,;.!?]+/)
    .filter(Boolean);

/** From the whole message to the barest: each end keeps all its courtesy, the innermost, or none. */
function cutsOf(text: string, leading: readonly Piece[], trailing: readonly Piece[]): Cut[] {
  const depths = ({ length }: readonly Piece[]): number[] => [
    ...new Set([0, Math.max(length - 1, 0), length]),
  ];
  const wordsOf = (pieces: readonly Piece[]): string[] =>
    pieces.flatMap(({ from, to }) => wordsIn(text.slice(from, to)));
  const cuts = depths(leading).flatMap((before) =>
    depths(trailing).map((after) => ({
      text: textBetween(text, leading[before - 1], trailing[after - 1]),
      leading: wordsOf(leading.slice(before)),
      trailing: wordsOf(trailing.slice(after)),
    })),
  );
  return text.length > LONGEST_CUT_EVERY_WAY ? [...cuts.slice(0, 1), ...cuts.slice(-1)] : cuts;
}

/** Whether courtesy that the cut kept went into an argument, and not to the tenant's own words. */
function takesCourtesy(match: Matched, { leading, trailing }: Cut): boolean {
  return openArgs(match).some(([, value]) => {
    const [first = '', last = ''] = [wordsIn(value)[0], wordsIn(value).at(-1)];
    // An emoji needs no space to set it off.
    const isEmoji = (word: string): boolean => /\p{Extended_Pictographic}/u.test(word);
    return (
      leading.some((word) => word === first || (isEmoji(word) && first.includes(word))) ||
      trailing.some((word) => word === last || (isEmoji(word) && last.includes(word)))
    );
  });
}

/** `5 mil gracias` may be five with a thousand thanks. */
function mayLendItsThousand(text: string, last: Piece | undefined): boolean {
  return last?.kind === 'thanks' && /mil $/i.test(text.slice(0, last.from));
}

function doubting(found: Found): Found {
  const { match } = found;
  const matters = match.kind === 'matched' && movesMoney(match.command);
  return matters ? { ...found, match: { ...match, isDoubtful: true } } : found;
}

/** `pay 5 to Gracias` and `say hello` have a value. `pay 5 thanks` and `order please` lack one. */
function mayBeValue({ kind }: Piece, bare: string, command: Command): boolean {
  const last = fold(bare).split(' ').at(-1);
  const isAnnounced = Object.values(command.phrases)
    .flat()
    .some(({ parts }) => parts.slice(1).some((part) => 'word' in part && part.word === last));
  return isAnnounced || (kind !== 'please' && !movesMoney(command));
}

function matchCuts(text: string, read: (text: string) => Found, own: OwnCourtesy): Found {
  const { leading, trailing } = courtesyAround(text, own);
  const bare = textBetween(text, leading.at(-1), trailing.at(-1));
  if (bare === text || bare === '') return read(text);

  const tried = cutsOf(text, leading, trailing).map((cut) => ({ cut, ...read(cut.text) }));
  const last = trailing.at(-1);
  const cleanCuts = tried.filter(
    ({ cut, match }) => match.kind === 'matched' && !takesCourtesy(match, cut),
  );
  // A list would take in `for tomorrow please`, so it is read from the barest cut.
  const [widest] = cleanCuts;
  const isOfList = widest?.match.kind === 'matched' && hasList(widest.match.command);
  const clean = isOfList ? cleanCuts.at(-1) : widest;
  if (clean) {
    const cutsName = tried
      .flatMap(({ match }) => (match.kind === 'matched' ? openArgs(match) : []))
      .some(([, value]) => losesPartOfName(value, clean.cut.text, own));
    return cutsName || mayLendItsThousand(text, last) ? doubting(clean) : clean;
  }

  const [barest = read(bare), withLast] = tried.toReversed();
  if (last && barest.match.kind === 'incomplete' && withLast?.match.kind === 'matched')
    return mayBeValue(last, bare, withLast.match.command) ? doubting(withLast) : barest;
  if (barest.match.kind !== 'unknown') return barest;
  // A tenant's phrase may itself begin with such a word.
  const begun = tried.find(
    ({ match }) => match.kind !== 'matched' && 'command' in match && !match.command.builtIn,
  );
  return begun ?? barest;
}

function withBareValues(found: Found, own: OwnCourtesy): Found {
  const { match } = found;
  if (!('args' in match)) return found;
  const args: Record<string, ArgValue> = { ...match.args };
  let mayBeName = false;
  for (const [name, value] of openArgs({ ...match, kind: 'matched' })) {
    const kept = takesText(match.command.args[name]) ? valueWithoutCourtesy(value, own) : value;
    mayBeName ||= withoutCourtesy(value, own) === '' || losesPartOfName(value, kept, own);
    args[name] = kept;
  }
  const cleaned = { ...found, match: { ...match, args } };
  return mayBeName ? doubting(cleaned) : cleaned;
}

/** A tenant's phrase or choice wins over courtesy: `order thank you card` keeps all its words. */
export function matchCourteously(
  text: string,
  read: (text: string) => Found,
  own?: OwnCourtesy,
): Found {
  const found = matchCuts(text, read, own);
  const plainer = found.match.kind === 'matched' ? text : withoutPleases(text);
  const again = plainer === text ? found : matchCuts(plainer, read, own);
  return withBareValues(again.match.kind === 'matched' ? again : found, own);
}
