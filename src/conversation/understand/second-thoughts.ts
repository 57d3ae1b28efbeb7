// Words by which a message takes back, or puts off, what its phrase asks for.
import { bareWord } from '../../registry/args/everyday/number-words.ts';
import { fold, isQuoted } from '../../registry/wording/words.ts';
import type { Language } from '../../values/language.ts';
import type { Vocabulary } from '../languages/vocabulary.ts';

const RETRACTION =
  "no wait|wait no|wait|never ?mind|don'?t(?: do it| send it| pay it)?|do not|not (?:now|yet|really)|actually no|" +
  'cancel(?: that| it)?|scratch that|forget it|just kidding|jk|hold on|' +
  'nao espera|espera|pera|perai|esquece|mentira|brincadeira|(?:melhor|ainda|agora) nao|deixa pra la|cancela|' +
  'no espera|(?:mejor|todavia|ahora|aun) no|olvidalo|es broma|cancelalo';

/** After other words, or at the very start, as in `don't send`. */
const RETRACTS = new RegExp(`(?<= )(?:${RETRACTION})$|^(?:don'?t|do not|never|nunca)$`);

const HEDGES = new Set(
  (
    "not don't dont never nope wait cancel stop unless if maybe later tomorrow instead oops wrong every ❌ " +
    'sorry mean meant actually or jk kidding split asap digo alias desculpa ou perdon mejor ' +
    'nao nunca espera cancela cancelar se talvez depois amanha errado ' +
    'si quizas despues luego manana'
  ).split(' '),
);

const wordsIn = (text: string): string[] =>
  fold(text)
    .split(/[ ,;]+/)
    .map(bareWord);

/** The words that end a text by taking the message back: `Ana, no wait`. */
export function retractionIn(text: string): string | undefined {
  const words = isQuoted(text) ? undefined : RETRACTS.exec(wordsIn(text).join(' '))?.[0];
  // One word must be set off, for `sala de espera` is a waiting room.
  const isSetOff = /(?:^|[,;.-] ?)[\p{L}']{1,12}$/u.test(text);
  return words?.includes(' ') || isSetOff ? words : undefined;
}

/** Whether a text has a word that may deny or correct the message, or set a condition or a later time. */
export function hedges(text: string, language: Language): boolean {
  // In Portuguese, `no` is "in the".
  const isHedge = (word: string): boolean =>
    HEDGES.has(word) || (word === 'no' && language !== 'pt-BR');
  return !isQuoted(text) && wordsIn(text).some(isHedge);
}

/** A quick test of folded words that every retraction and hedge passes. */
export function mayHaveSecondThoughts(words: readonly string[]): boolean {
  return words.some((word) => word === 'no' || HEDGES.has(word)) || RETRACTS.test(words.join(' '));
}

const CANCELS = new Set(
  'cancel|cancel that|cancel it|stop|quit|abort|never mind|nevermind|forget it|cancelar|cancela|cancele|parar|pare|sair|esquece|deixa pra la|cancelalo|basta|detener|salir|olvidalo'.split(
    '|',
  ),
);

/** Whether the whole text asks to end what is going on. */
export function isCancel(text: string, vocabulary?: Vocabulary): boolean {
  return (
    CANCELS.has(fold(text)) ||
    (['cancel', 'stop'] as const).some((kind) => vocabulary?.has(kind, text))
  );
}
