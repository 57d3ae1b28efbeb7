// Words that hold a sentence together and name nothing, folded. They are never an argument's value.
import { setOf } from '../../../registry/wording/words.ts';
import type { CoreLanguage, Language, Translated } from '../../../values/language.ts';

/** They may open a value, as in `my savings`. */
export const DETERMINERS = setOf(`
  a an the my our your his her their this that these those some another
  o os as um uma meu minha meus minhas nosso nossa seu sua este esta esse essa
  el la los las un una mi mis nuestro nuestra tu tus su sus ese esa`);

export const FUNCTION_WORDS: Readonly<Record<CoreLanguage, ReadonlySet<string>>> = {
  en: setOf(`
    a an the my our your his her their this that these those some any another other
    i me we us you he him she it they them someone somebody something anyone anything myself
    am is are was were be been being do does did have has had can could will would shall should may
    to of for from in into on at by with without about as over out up via and or but so if then
    because not no what which who how why when where much many there here now today just also too very really right again
    want wanna need like wish gotta going gonna let get tell know show give find help go ahead
    please pls thanks thank hi hello hey ok okay yes well asap immediately`),
  'pt-BR': setOf(`
    o a os as um uma uns umas meu minha meus minhas nosso nossa seu sua este esta esse essa isso
    eu me mim voce voces ele ela eles elas lhe gente alguem algo outro outra
    e sou estou ser foi tem tenho ter vou vai pode podem poderia posso consegue
    de do da dos das em no na nos nas ao para pra pro por pelo pela com sem ou mas se que porque
    nao qual quais como quando onde quanto quem aqui ai agora hoje ja so tambem muito entao
    quero queria gostaria preciso saber ajuda favor obrigado obrigada oi ola sim`),
  es: setOf(`
    el la los las un una unos unas mi mis nuestro nuestra tu tus su sus este esta ese esa eso esto
    yo me te usted ustedes ella ellos le les lo nos alguien algo otro otra
    es soy estoy ser fue hay tengo tiene tienen voy puede puedes podria podrias puedo
    de del a al en para por con sin y o pero si que porque
    no cual cuales como cuando donde cuanto quien aqui ahora hoy ya solo tambien muy entonces
    quiero queria quisiera gustaria necesito saber ayuda favor gracias hola`),
};

const ALL = new Set(Object.values(FUNCTION_WORDS).flatMap((words) => [...words]));

export function isFunctionWord(word: string): boolean {
  return ALL.has(word);
}

/** `a` is an article in English, and leads up to a payee in Spanish and Portuguese. */
export function isArticleIn(language: Language, word: string): boolean {
  return DETERMINERS.has(word) && (word !== 'a' || language === 'en');
}

/** Whether a `to` or an `a` after this word is followed by a verb, as in `want to send`. */
export function leadsToVerb(word: string | undefined): boolean {
  return /^(?:want|need|lik|lov|wish|hop|try|look|go|got|hav|able|how|time|ready|voy|va|vamos|ayuda)(?:e|ed|s|ing|me)?$/.test(
    word ?? '',
  );
}

/** The languages that know most of the words. All of them, if the words show nothing. */
export function spokenIn(
  words: readonly string[],
  known: Translated<ReadonlySet<string>> = FUNCTION_WORDS,
): Language[] {
  const counts = Object.values(known).map((each) => words.filter((word) => each.has(word)).length);
  return Object.keys(known).filter((_, at) => counts[at] === Math.max(...counts));
}
