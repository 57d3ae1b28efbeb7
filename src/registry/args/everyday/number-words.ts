// The words for numbers, and those that change one. All are folded.
import { distance } from 'fastest-levenshtein';
import {
  CORE_LANGUAGES,
  coreOf,
  type CoreLanguage,
  type Language,
} from '../../../values/language.ts';
import { fold, setOf } from '../../wording/words.ts';

export interface Numerals {
  /** The words for 0 to 19, the tens, and whatever else below 1000 is one word. */
  readonly small: ReadonlyMap<string, number>;
  /** The words that multiply what stands before them. */
  readonly scales: ReadonlyMap<string, number>;
  readonly and: string;
}

/** Each place in `words` is `step` more than the one before. `|` separates words of one value. */
function counting(first: number, step: number, words: string): [string, number][] {
  return words
    .split(' ')
    .flatMap((ways, index) =>
      ways.split('|').map((word): [string, number] => [word, first + index * step]),
    );
}

/** `duzentos` and `duzentas`. */
const bothGenders = (stems: string): string => stems.replace(/[a-z]+/g, '$&os|$&as');

const worth = (value: number, words: string): [string, number][] => counting(value, 0, words);

// prettier-ignore
export const NUMERALS: Readonly<Record<CoreLanguage, Numerals>> = {
  en: {
    small: new Map([
      ...counting(0, 1, 'zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen'),
      ...counting(20, 10, 'twenty thirty forty|fourty fifty sixty seventy eighty ninety'),
    ]),
    scales: new Map([
      ...worth(1e3, 'k thousand'), ...worth(1e5, 'lakh lakhs lac lacs'), ...worth(1e6, 'million'),
      ...worth(1e7, 'crore crores'), ...worth(1e9, 'billion'),
    ]),
    and: 'and',
  },
  'pt-BR': {
    small: new Map([
      ...counting(0, 1, 'zero um|uma dois|duas tres quatro cinco seis sete oito nove dez onze doze treze catorze|quatorze quinze dezesseis dezessete dezoito dezenove'),
      ...counting(20, 10, 'vinte trinta quarenta cinquenta sessenta setenta oitenta noventa cem|cento'),
      ...counting(200, 100, bothGenders('duzent trezent quatrocent quinhent seiscent setecent oitocent novecent')),
    ]),
    scales: new Map([...worth(1e3, 'k mil'), ...worth(1e6, 'milhao milhoes'), ...worth(1e9, 'bilhao bilhoes')]),
    and: 'e',
  },
  es: {
    small: new Map([
      ...counting(0, 1, 'cero un|uno|una dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince dieciseis diecisiete dieciocho diecinueve'),
      ...counting(21, 1, 'veintiun|veintiuno|veintiuna veintidos veintitres veinticuatro veinticinco veintiseis veintisiete veintiocho veintinueve'),
      ...counting(20, 10, 'veinte treinta cuarenta cincuenta sesenta setenta ochenta noventa cien|ciento'),
      ...counting(200, 100, bothGenders('doscient trescient cuatrocient quinient seiscient setecient ochocient novecient')),
    ]),
    scales: new Map([...worth(1e3, 'k mil'), ...worth(1e6, 'millon millones')]),
    and: 'y',
  },
};

/** Spanish numbers that are everyday words to other writers: `at once`, `Ana dos Santos`. */
const FALSE_FRIENDS: Readonly<Record<CoreLanguage, readonly string[]>> = {
  en: ['once'],
  'pt-BR': ['dos', 'doce'],
  es: [],
};

/** These are far more often "a" than 1. */
export const ARTICLES = setOf('um uma un una');

export const DOZENS = setOf('dozen dozens duzia duzias docena docenas');

/** Short or slang multipliers that mean something else too, with what they would multiply by. */
export const DOUBTFUL_SCALES: ReadonlyMap<string, readonly number[]> = new Map([
  ['grand', [1e3]],
  ['m', [1e3, 1e6]],
  ['mi', [1e6]],
  ['mn', [1e6]],
  ['l', [1e5]],
  ['cr', [1e7]],
  ['bn', [1e9]],
]);

export const CENTS = setOf('cent cents centavo centavos centimo centimos');

const SMALL = new Set(CORE_LANGUAGES.flatMap((language) => [...NUMERALS[language].small.keys()]));

const SCALES = new Set([
  ...CORE_LANGUAGES.flatMap((language) => [...NUMERALS[language].scales.keys()]),
  ...DOZENS,
  ...setOf(
    'hundred hundreds thousands millions billions trillion centenas milhar milhares trilhao',
    'cientos millar millares billon billones laakh hazar hazaar karod karor',
  ),
]);

/** Wherever one of these stands in a message, the number in it may not be the amount. */
const ARITHMETIC = setOf(
  'half halves twice thrice each apiece percent percentage pct minus plus times divided',
  'between thirds fifths tenths',
  'metade dobro triplo cada porcento vezes menos entre dividido dividida tercos',
  'mitad porciento veces tercio tercios',
);

/** Without a number these say nothing of how many, as `couple` or `more` do. */
const BOUNDS = setOf(
  'over under about around approx approximately roughly nearly almost least up upto per off',
  'quase cerca ate casi hasta',
);

export function needsNumber(word: string): boolean {
  return BOUNDS.has(word);
}

/** These change a number only from beside it: `double 50`, but not `50 for a double room`. */
const MODIFIERS = new Set([
  ...CENTS,
  ...BOUNDS,
  ...DOUBTFUL_SCALES.keys(),
  ...setOf(
    'double triple quarter quarters third fourth fifth tenth point dot negative less more split',
    'most max odd ish x',
    'couple few several pair pairs paise paisa pence p kobo b bi mm mill thou tho',
    'meio meia terco quarto virgula ponto negativo mais uns umas conto contos pouco poucos par pares',
    'medio media doble cuarto coma punto mas unos unas pico lucas luca palos palo',
    // Multipliers that are not read: slang, short forms, and those of South Asia.
    'g gs ks thous mils mio mln bil bln tn trn milliard milliards milion milions',
    'arab arabs arb kharab kharabs kharb crs cror crors karore koti kodi lak laks lk lkh sau hajar hazaron peti khokha',
    fold('सौ हज़ार हजार लाख करोड़ करोड अरब खरब'),
    'pau paus barao baroes milha milhas tri luquita luquitas palito palitos gamba gambas melon melones millardo millardos',
  ),
]);

/** A word without the punctuation around it. A percent sign is not punctuation here. */
export function bareWord(word: string): string {
  return word.replace(/^[(["'“«¿¡]{1,4}|[)\]"'”».,;:!?…]{1,4}$/g, '');
}

export function isFalseFriend(word: string, language: Language): boolean {
  return FALSE_FRIENDS[coreOf(language)].includes(word);
}

/**
 * - `number`: `25`, `$2k`, `1/2`, `50-60`, `twenty-five`
 * - `scale`: `thousand`, `lakh`, `dozen`
 * - `arithmetic`: `half`, `each`, `10%`, `x2`, which cast doubt on an amount from anywhere
 * - `modifier`: `double`, `about`, `cents`, which do so only from beside it
 */
export type NumberRole = 'number' | 'scale' | 'arithmetic' | 'modifier';

const FIGURE = /^[-+~]?(?:[a-z]{0,3}\p{Sc}|rs\.?)?\.?\d[\d.,'/⁄\p{Sc}-]*(?<suffix>[a-z]*)$/u;
const OPERATION = /^(?:[\d.,]*%|[x×*/]\d+|[\d.,]+[x×]|[\d.,]+[x×*+][\d.,]+|[+×*÷=])$/;

/** What a folded word does to a number, if anything. */
export function numberRole(folded: string, language: Language): NumberRole | undefined {
  const word = bareWord(folded);
  if (ARITHMETIC.has(word) || OPERATION.test(word)) return 'arithmetic';
  if (SCALES.has(word.replace(/-?ish$/, ''))) return 'scale';
  if (MODIFIERS.has(word)) return 'modifier';
  if (ARTICLES.has(word) || isFalseFriend(word, language)) return undefined;
  const suffix = FIGURE.exec(word)?.groups?.suffix;
  const isNumber =
    suffix === undefined
      ? word.split('-').every((part) => SMALL.has(part) || SCALES.has(part) || ARITHMETIC.has(part))
      : suffix === '' || suffix === 'ish' || SCALES.has(suffix) || DOUBTFUL_SCALES.has(suffix);
  if (isNumber) return 'number';
  // `lakh/-`, `million-dollar`
  return SCALES.has(word.split(/[-/]/, 1)[0] ?? '') ? 'modifier' : undefined;
}

/** Whether a folded word is a letter away from a multiplier, as `lakhh` and `thousnd` are. */
export function resemblesScale(folded: string): boolean {
  const word = bareWord(folded);
  const isClose = (scale: string): boolean => scale.length >= 4 && distance(word, scale) === 1;
  return /^[a-z]{3,12}$/.test(word) && [...SCALES].some(isClose);
}

/** Whether a typed word is a number or can change one. `numberRole` tells which. */
export function isNumberWord(word: string, language: Language): boolean {
  return numberRole(fold(word), language) !== undefined;
}
