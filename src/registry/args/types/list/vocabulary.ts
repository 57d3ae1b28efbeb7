// The words that hold a list together, or that change what it asks for. All are folded.
import type { Language } from '../../../../values/language.ts';
import { setOf } from '../../../wording/words.ts';
import { isUnit } from '../../units.ts';

/** They part two lines, or stand inside a name such as `salt and vinegar crisps`. */
export const JOINERS = setOf('and & + plus also e mais tambem y mas tambien');

export const TIMES = setOf('x × *');
/** They set a count off from its name: `aspirin: 2`. */
export const DASHES = setOf('- – — : =');
export const OF = setOf('of de do da del');
export const ONE = setOf('a an um uma un una');
export const THE = setOf('the o el la');

/** What an item comes in. Such a word says only that items are being counted. */
export const PACKAGES = setOf(`
  box boxes pack packs packet packets package packages bottle bottles tube tubes can cans tin tins
  jar jars bag bags carton cartons roll rolls cup cups unit units piece pieces pc pcs
  caixa caixas cx cxs pacote pacotes pct frasco frascos garrafa garrafas vidro vidros tubo tubos
  lata latas pote potes saco sacos rolo rolos unidade unidades und unid
  caja cajas paquete paquetes botella botellas bolsa bolsas rollo rollos unidad pieza piezas`);

/** A number before one of these describes the item. Nobody orders by the milligram. */
const STRENGTHS = setOf('mg mcg ug μg iu ui % mm cm inch');

const DOSES = setOf(`
  tablet tablets tabs capsule capsules caps pills count ct
  comprimido comprimidos capsula capsulas tableta tabletas pastillas`);

export function isStrength(word: string): boolean {
  return STRENGTHS.has(word);
}

/** A number before such a word may be the size of one item: `2 kg rice`, `20 tablets`. */
export function isMeasure(word: string): boolean {
  return STRENGTHS.has(word) || DOSES.has(word) || isUnit(word);
}

/** No name begins with one of these, so the number before it counts nothing: `2 in 1 shampoo`. */
export const NEVER_FIRST = setOf('in em en up for para to per por with com con');

/** They take something out of the list, offer a choice, or leave a quantity open. */
const CHANGES = setOf(`
  not don't dont never without or instead except but minus less unless if maybe rather actually sorry
  wait cancel remove skip forget oops each apiece both same another more some few several couple pair
  half double triple twice times dozen dozens hundred thousand about around
  nao nem nunca sem ou exceto menos vez vezes lugar talvez alias digo espera cancela tira tirar cada
  outro outra outros outras uns umas alguns algumas par meio meia metade dobro duzia duzias mil
  ni sin excepto salvo pero quizas mejor perdon quita quitar veces otro otra otros otras unos unas
  algunos algunas medio media mitad doble docena docenas ❌`);

/** Struck through, or a number that is no count: `2-3`, `1/2`, `½`. */
const UNSETTLED = /^~|~$|^\d+[-–/]\d+$|^\d*\p{No}$|\u20e3|\ufffd/u;

export function changesList(folded: string, typed: string, language: Language): boolean {
  // In Portuguese, `no` is "in the" and `o` is "the".
  const isOfLanguage = folded === 'no' ? language !== 'pt-BR' : folded === 'o' && language === 'es';
  return isOfLanguage || CHANGES.has(folded) || UNSETTLED.test(typed);
}
