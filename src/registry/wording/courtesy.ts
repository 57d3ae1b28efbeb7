// Words that are polite and say nothing else.
import { isNumberWord } from '../args/everyday/number-words.ts';
import { fold } from './words.ts';

export const COURTESIES = ['greeting', 'please', 'thanks'] as const;
export type Courtesy = (typeof COURTESIES)[number];

/** The folded words that the writer's language adds, if it has a file. */
export type OwnCourtesy = ReadonlyMap<string, Courtesy> | undefined;

/** Folded, and separated by commas. */
const WORDS: Readonly<Record<Courtesy, string>> = {
  greeting: `hi, hii, hey, hello, hiya, howdy, greetings, hi there, hey there, hello there, good morning,
    good afternoon, good evening, good day, how are you, excuse me,
    oi, oie, oii, ola, opa, alo, e ai, bom dia, boa tarde, boa noite, tudo bem, tudo bom, com licenca,
    hola, buenas, buen dia, buenos dias, buenas tardes, buenas noches, que tal, como estas, como esta, como estan,
    saludos, disculpe, disculpa, 👋`,
  please: `please, pls, plz, plse, kindly, if you please, pretty please, (please), (por favor),
    por favor, porfavor, por gentileza, faz favor, pfv, pfvr, porfa, porfis, por fa, xfa, 🙏`,
  thanks: `thanks, thank you, thank u, thankyou, thx, thnx, tks, many thanks, thanks a lot,
    thanks so much, thanks very much, thank you so much, thank you very much,
    thanks in advance, thank you in advance, thanks a million, and thanks, and thank you, cheers,
    much appreciated, ty, tysm, thank you sir, thanks sir, thanks mate, regards, best regards,
    kind regards, (thanks),
    obrigado, obrigada, muito obrigado, muito obrigada, e obrigado, e obrigada, brigado, brigada,
    obg, valeu, vlw, agradeco, desde ja agradeco,
    gracias, muchas gracias, muchisimas gracias, mil gracias, y gracias, gracias de antemano, 😊, 🙂`,
};

const KINDS = new Map(
  COURTESIES.flatMap((kind) => WORDS[kind].split(/,\s+/).map((words) => [words, kind] as const)),
);
/** The longest word of each. */
const KEY_WORDS = new Set(
  [...KINDS.keys()].map((words) => words.split(' ').sort((a, b) => b.length - a.length)[0]),
);
/** `hello again` and `gracias otra vez` do not ask to do the last command again. */
const AGAIN = /,? (?:again|de novo|novamente|outra vez|de nuevo|nuevamente|otra vez)$/;
/** Thanks that are names too, however they are written. */
const ALSO_NAMES = new Set(['ty', 'cheers', 'brigada']);
const MOST_WORDS = 5;
/** At each end. */
const MOST_PIECES = 6;

/** A hyphen, a slash or a quote holds a word together, so `"please"` and `hi-fi` are not courtesy. */
const WORD =
  /\p{Extended_Pictographic}[\p{Emoji_Modifier}\ufe0f]?|[^\s,،;.!?¿¡…\p{Extended_Pictographic}]+/gu;
const GAP = /[\s,،;:.!?¿¡…]/;

/** One courteous expression, from the character `from` up to `to`. */
export interface Piece {
  readonly kind: Courtesy;
  readonly from: number;
  readonly to: number;
}

function kindOf(typed: string, own: OwnCourtesy): Courtesy | undefined {
  const words = fold(typed).replace(/\p{Emoji_Modifier}|:$/u, '');
  const once = words.replace(AGAIN, '');
  const kind = KINDS.get(once) ?? own?.get(once);
  return kind === 'please' && once !== words ? undefined : kind;
}

/** The courtesy at each end of a text, outermost first. If it has nothing else, all is in `leading`. */
export function courtesyAround(
  text: string,
  own?: OwnCourtesy,
): { leading: Piece[]; trailing: Piece[] } {
  const words = [...text.matchAll(WORD)];
  let [first, end] = [0, words.length];

  const pieceOf = (from: number, to: number): Piece | undefined => {
    const [opening, closing] = [words[from], words[to - 1]];
    if (!opening || !closing || from < first || to > end) return undefined;
    const span = { from: opening.index, to: closing.index + closing[0].length };
    const kind = kindOf(text.slice(span.from, span.to), own);
    // In `5 mil gracias`, the thousand belongs to the five.
    const before = words[from - 1];
    const takesScale =
      fold(opening[0]) === 'mil' &&
      before !== undefined &&
      before.index + before[0].length + 1 === span.from &&
      isNumberWord(before[0], 'es');
    return kind && !takesScale ? { kind, ...span } : undefined;
  };
  const peel = (side: 'leading' | 'trailing'): Piece[] => {
    const pieces: Piece[] = [];
    for (let size = MOST_WORDS; size > 0 && pieces.length < MOST_PIECES; size -= 1) {
      const piece = side === 'leading' ? pieceOf(first, first + size) : pieceOf(end - size, end);
      if (!piece) continue;
      pieces.push(piece);
      if (side === 'leading') first += size;
      else end -= size;
      size = MOST_WORDS + 1;
    }
    return pieces;
  };
  return { leading: peel('leading'), trailing: peel('trailing') };
}

/** The text after one piece and before another, without the punctuation that set them off. */
export function textBetween(text: string, after?: Piece, before?: Piece): string {
  let [from, to] = [after?.to ?? 0, before?.from ?? text.length];
  // The point of `please .50` is the amount's.
  while (
    after &&
    from < to &&
    GAP.test(text.charAt(from)) &&
    !/^[.,]\d/.test(text.slice(from, from + 2))
  )
    from += 1;
  while (
    before &&
    to > from &&
    (GAP.test(text.charAt(to - 1)) || /^ [-–—]$/.test(text.slice(to - 2, to)))
  )
    to -= 1;
  return text.slice(from, to);
}

/** Without the greetings, pleases and thanks at either end. Empty if it has nothing else. */
export function withoutCourtesy(text: string, own?: OwnCourtesy): string {
  const { leading, trailing } = courtesyAround(text, own);
  return textBetween(text, leading.at(-1), trailing.at(-1));
}

/**
 * An argument's value without courtesy, unless it has nothing else. A greeting or thanks that runs
 * straight into the rest is kept: `Hello Fresh`.
 */
export function valueWithoutCourtesy(text: string, own?: OwnCourtesy): string {
  const { leading, trailing } = courtesyAround(text, own);
  if (textBetween(text, leading.at(-1)) === '') return text;
  const isSetOff = ({ kind, to }: Piece): boolean =>
    kind === 'please' || /[,;.!?]/.test(text.charAt(to));
  return textBetween(text, leading.findLast(isSetOff), trailing.at(-1));
}

/**
 * Whether `kept` lacks courtesy that may be part of the name in `value`. That is a greeting, or thanks
 * in capitals, with no punctuation to set it off: `Padaria Bom Dia`, `Ola Singh`, `John Ty`.
 */
export function losesPartOfName(value: string, kept: string, own?: OwnCourtesy): boolean {
  const { leading, trailing } = courtesyAround(value, own);
  const isLost = ({ kind, from, to }: Piece): boolean => {
    const words = value.slice(from, to);
    const mayBeName = kind === 'greeting' ? /^\p{L}/u : /^\p{Lu}\S*(?: \p{Lu}\S*)*$/u;
    const isName = mayBeName.test(words) || ALSO_NAMES.has(fold(words));
    return kind !== 'please' && isName && !kept.includes(words);
  };
  const [first, last] = [leading.at(-1), trailing.at(-1)];
  return (
    (first !== undefined && /^ [\p{L}\d]/u.test(value.slice(first.to)) && isLost(first)) ||
    (last !== undefined && /[\p{L}\d] $/u.test(value.slice(0, last.from)) && isLost(last))
  );
}

/** Without a `please` that stands between other words. */
export function withoutPleases(text: string): string {
  return text.replace(/,? (?:please|pls|plz|por favor|porfa),?(?= )/gi, '');
}

/** A quick test that every courteous expression passes, by one of its folded words. */
export function mayBeCourtesy(word: string): boolean {
  return KEY_WORDS.has(word) || /\p{Extended_Pictographic}/u.test(word);
}
