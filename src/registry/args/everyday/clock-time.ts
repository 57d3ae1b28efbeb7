// Times of day as people write them: `3pm`, `15h30`, `half past three`, `a las tres y media`.
import { CORE_LANGUAGES, type Language } from '../../../values/language.ts';
import { fold } from '../../wording/words.ts';
import { asciiForms } from '../reading.ts';
import { ANY_PERIOD, isInPeriod, periodsIn, WORDED_PERIOD, type Period } from './day-periods.ts';
import { NUMERALS } from './number-words.ts';
import { numberTokens, readCount } from './worded-number.ts';

export interface ClockTime {
  /** What may be meant, as `14:30`. */
  readonly times: readonly string[];
  /** The parts of the day that it was said to be in. */
  readonly periods: readonly Period[];
  /** If not, even a single time is only a suggestion. */
  readonly isSure: boolean;
  /** It could as well be a count, an amount or a duration: `3`, `3.30`, `2 hours`. */
  readonly isBare: boolean;
  /** It was called midnight, which may begin a day or end it. */
  readonly isMidnight: boolean;
}

const MAX_LENGTH = 160;
const MINUTES_A_DAY = 24 * 60;

const NUMBER_WORD = CORE_LANGUAGES.flatMap((language) => [...NUMERALS[language].small])
  .filter(([, value]) => value < 60)
  .map(([word]) => word)
  .join('|');
const TENS = 'twenty|thirty|forty|fifty|vinte|trinta|quarenta|cinquenta|treinta|cuarenta|cincuenta';
const WORDED = `(?:(?:${TENS})(?: [ey] |[ -]))?(?:${NUMBER_WORD})`;
const NOON = '(?:12 )?(?:noon|midday)|meio[ -]?dia|medio ?dia';
const MIDNIGHT = '(?:12 )?midnight|meia[ -]?noite|media ?noche';
const HALF = 'half|meia|media';
const QUARTER = '(?:a |um |un )?(?:quarter|quarto|cuarto)';
const HOURS = 'h|hs|hrs?|hours|horas?';

const HOUR = String.raw`(?<hour>${NOON}|${MIDNIGHT}|\d\d?|${WORDED})`;
const MINUTES = String.raw`(?<minutes>${HALF}|${QUARTER}|\d\d?|${WORDED})(?: ?min(?:utes|utos|s)?)?`;

const FORMS = [
  String.raw`(?<hour>\d\d?)(?<mark>[:.h])(?<minutes>\d\d)(?::00)?(?: ?(?:${HOURS}|min))?`,
  `${HOUR}(?: ?(?<unit>${HOURS})| (?<mark>o' ?clock|oclock))?`,
  `${HOUR}(?: ?(?:${HOURS}))? (?:(?<mark>e|y|con)|(?<back>menos)) ${MINUTES}`,
  `${MINUTES} (?:(?<mark>past|after)|(?<back>to|till|(?:para|pras?|pro)(?: (?:as?|o|las?|el))?)) ${HOUR}`,
  `(?<hour>${WORDED})[ -](?<oh>oh? )?(?<minutes>${WORDED})`,
];

const AT = '(?:at|@|as?|ao|al|(?:a |para )?las?|para as) ';
const FOR = '(?:for|para|pra) ';
const SHARP = '(?: (?:sharp|em ponto|en punto))?';

const around = (form: string): string =>
  `(?:(?<before>${WORDED_PERIOD}) )?(?:(?<at>${AT})|(?<for>${FOR}))?(?:${form})${SHARP}` +
  `(?: (?<after>am|pm))?(?: (?<last>${ANY_PERIOD}))?${SHARP}`;

const WHOLE_FORMS = FORMS.map((form) => new RegExp(`^${around(form)}$`));

/** The source of a regular expression that finds a time among other words. It has no groups. */
export const CLOCK_TIME = around(FORMS.toReversed().join('|')).replace(/\(\?<\w+>/g, '(?:');

/** Folded, without commas, and with `3p.m.` as `3 pm`. Empty if the text cannot be a time. */
export function clockWords(typed: string): string {
  if (typed.length > MAX_LENGTH) return '';
  const plain = asciiForms(typed);
  // Folding would make digits of `²` and `①`, and join those around an invisible character.
  if (/[\p{No}\p{Default_Ignorable_Code_Point}]/u.test(plain)) return '';
  return fold(plain)
    .replace(/, /g, ' ')
    .replace(/(?:(?<=\d)| )([ap])(?:\. ?)?m\b\.?/g, ' $1m')
    .replace(/@(?=\d)/, '@ ');
}

const whole = (source: string): RegExp => new RegExp(`^(?:${source})$`);

const NAMED_HOUR = whole(`${NOON}|${MIDNIGHT}`);
const NAMED_NUMBERS = [
  [whole(NOON), 12],
  [whole(MIDNIGHT), 0],
  [whole(HALF), 30],
  [whole(QUARTER), 15],
] as const;

function numberOf(words: string, language: Language): number {
  const named = NAMED_NUMBERS.find(([form]) => form.test(words))?.[1];
  return named ?? readCount(numberTokens(words), language) ?? NaN;
}

/** The time that is so many minutes after midnight. */
export function timeOf(minutes: number): string {
  const ofDay = (minutes + MINUTES_A_DAY) % MINUTES_A_DAY;
  return [Math.floor(ofDay / 60), ofDay % 60]
    .map((part) => String(part).padStart(2, '0'))
    .join(':');
}

/** People disagree on `12 in the morning`, and on `ten to 12 pm`. */
function settlesTwelve(period: Period, isBefore: boolean): boolean {
  return isBefore ? period !== 'am' && period !== 'pm' : period !== 'morning';
}

/**
 * Reads the whole of `text`, which comes from `clockWords`. `known` are the parts of the day that
 * other words have named.
 */
export function readClockTime(
  text: string,
  language: Language,
  known: readonly Period[] = [],
): ClockTime | undefined {
  const said = WHOLE_FORMS.map((form) => form.exec(text)).find(Boolean)?.groups;
  if (said?.hour === undefined) return undefined;
  const hour = numberOf(said.hour, language);
  const minutes = said.minutes === undefined ? 0 : numberOf(said.minutes, language);
  const isBefore = said.back !== undefined;
  const isRunOn = said.minutes !== undefined && !said.mark && !isBefore;
  // `twenty five` and `vinte e cinco` are one number, and `three five` is no time.
  const isOneNumber = hour === 20 && minutes < 10 && minutes > 0 && !isBefore && !/\d/.test(text);
  if (!(hour < 24 && minutes < 60) || isOneNumber || (isRunOn && minutes < 10 && !said.oh))
    return undefined;

  const own = periodsIn(said.before, said.after, said.last);
  const periods = own.length > 0 ? own : known;
  const isNamed = NAMED_HOUR.test(said.hour);
  // Portuguese has no twelve at night: that is `meia-noite`.
  const isNoon = hour === 12 && (language === 'pt-BR' || said.mark === 'h' || said.unit === 'h');
  const isOf24 = periods.length === 0 && (said.hour.startsWith('0') || isNoon);
  const hours =
    isNamed || isOf24 || hour === 0 || hour > 12 ? [hour] : [hour % 12, (hour % 12) + 12];
  const deciding = periods.filter((period) => hour !== 12 || settlesTwelve(period, isBefore));
  const times = hours
    .map((each) => timeOf(each * 60 + (isBefore ? -minutes : minutes)))
    .filter((time) => deciding.every((period) => isInPeriod(period, time)));

  const isPlain = said.minutes === undefined ? !said.mark : isRunOn || said.mark === '.';
  const isBare = isPlain && !isNamed && own.length === 0 && !said.at;
  // `for 4` is a number of people.
  if (times.length === 0 || (isBare && said.for)) return undefined;
  // `5 to 6` may be a range.
  const isSure = !(isBefore && minutes < hour && said.back !== 'menos');
  return { times, periods, isSure, isBare, isMidnight: isNamed && hour === 0 };
}
