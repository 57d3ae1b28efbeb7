// How each language marks a sentence that is no request. This is general language, and knows
// nothing of any business.
import type { CoreLanguage } from '../../../values/language.ts';

export const CUES = [
  /** "Don't send it." */
  'refusal',
  /** The action is to be taken back, or is asked of somebody else. */
  'reversal',
  'question',
  'complaint',
  /** It has happened already. */
  'report',
  /** It is wanted at another time or on a condition, and a command would run now. */
  'deferral',
] as const;

export type Cue = (typeof CUES)[number];

/** One alternative a line, over whole `plainWords`. `\.` is the start or the end of a clause. */
function anyOf({ raw }: TemplateStringsArray): RegExp {
  const lines = raw
    .join('')
    .trim()
    .split(/\s*\n\s*/);
  return new RegExp(`(?<= )(?:${lines.join('|')})(?= )`, 'g');
}

// A negation takes in the words that it negates. Otherwise the example "I do not want it any more"
// of a cancellation would excuse "I do not want to cancel".
const en = {
  refusal: anyOf`
    (?<=\. )(?:no|nope|nah)(?= \.| i | thank| do )
    (?<=(?:\.|please|but|and|so|just) )do not \S+(?: \S+)?
    (?<=\. )(?:no|not) \S+
    not (?:really )?(?:want|wanna|need|wish|like|interested|looking|going|ready|have to)(?: to)? \S+
    not (?:now|yet|today|to \S+)
    (?:will|would|should|must|let|rather|better) not \S+
    (?:never|no longer|no need to|no more) \S+
    nevermind|changed my mind|forget (?:it|about)|refuse|hold off`,
  reversal: anyOf`
    cancel\w*|undo|rever[st]\w*|stop|take back
    request|ask(?: \S+)? (?:for|to)|collect|owes? me|receiv\w+|(?:from|by) (?:him|her|them|someone)`,
  question: anyOf`
    why|whether|what if|how (?:long|much|many|come|often|soon)
    (?<=(?:\.|know|me|ask|and|but|so) )(?:how|what|when|where|who|which) \S+
    (?<=\. )(?:did|does|is|was|were|has|are|am|should) \S+
    (?<=\. )(?:do|have|will|would) (?:i|we|my|it|they)
    (?<=\. )(?:do you|have you|will the)|did (?:i|we|you|my)`,
  complaint: anyOf`
    \S+ not \S+|no \S+
    unable|fail\w*|declin\w+|reject\w+|denied|wrong\w*|mistake\w*|errors?|accident\w*
    problems?|issues?|trouble|stuck|still|waiting|pending|missing|twice|unfair|keeps? \w+ing`,
  // `I wanted to` and `I was hoping to` are polite requests.
  report: anyOf`
    (?<= (?:i|we|you|he|she|they)(?: have| had| has)?(?: just| already| also)? )(?!need|want|wonder|hoped|decided)(?:\w{2,}ed|sent|made|did|paid|gave|took|bought|thought|saw|found)
    (?:was|were|been|got|being) (?!need|want|wonder|hoping)(?:\w{2,}(?:ed|ing)|sent|made|paid)
    (?<=\. )(?:sent|paid)|(?:sent|paid|gave) (?:me|us)|already`,
  deferral: anyOf`
    tomorrow|tonight|later|unless|if (?!you|possible|that is)\S+|(?:in|after) \S+ (?:hour|day|week|month)s?
    (?:next|every|each) (?:day|week|month|year|\w+day)|on \w+day`,
};

const ptBR = {
  refusal: anyOf`
    (?:nao|nunca|jamais|nem) \S+(?: \S+)?
    desist\w+|esquec[ea]|deixa pra la`,
  reversal: anyOf`
    cancel\w*|desfa\w+|estorn\w+|revert\w+|(?:pare|parar) de
    cobr(?:ar|e|a)|receb\w+|me deve`,
  question: anyOf`
    por ?que|pq|cade|sera que|quando|quant[oa]s?|onde
    (?<=(?:\.|saber) )(?:como \S+|qual|quem|o que)`,
  complaint: anyOf`
    falh\w+|recusad\w+|negad\w+|erros?|errad\w+|engano|problemas?|ainda|pendente|duas vezes`,
  report: anyOf`
    \w{3,}(?:ei|aram)|fiz|(?:eu|ja) \w{3,}i|ja \w+ou|(?:foi|fui) \w+[ai]d[oa]`,
  deferral: anyOf`
    amanha|depois|mais tarde|(?:semana|mes) que vem|proxim[oa] \S+|tod[oa] (?:dia|semana|mes)
    se (?!possivel|puder|der)\S+`,
};

const es = {
  refusal: anyOf`
    (?<=(?:\.|favor|pero|ya|yo|mejor|que|y|hoy|ahora) )no \S+(?: \S+)?
    no (?:quiero|necesito|deseo|voy a) \S+
    jamas|tampoco|olvid(?:a|alo|elo)`,
  reversal: anyOf`
    cancel\w*|deshac\w+|anul\w+|revi?ert\w+|deja de
    cobr(?:ar|arle|ale|a)|recib(?:ir|i|e)|me debe`,
  question: anyOf`
    por ?que|cuando|cuant[oa]s?|donde
    (?<=(?:\.|saber) )(?:como \S+|que|cual|quien|acaso)`,
  complaint: anyOf`
    no \S+(?: \S+)?
    fall(?:o|a|id\w+)|rechaz\w+|equivoc\w+|error|problemas?|todavia|aun|pendiente|dos veces`,
  report: anyOf`
    ya (?:l[eoa]s? )?(?!qui|pue|nec)\w{3,}[eio]|hice|ayer|\w{3,}(?:aron|ieron|aste|iste)
    (?:fue|he|han) \w+[ai]d[oa]`,
  deferral: anyOf`
    manana|despues|luego|mas tarde|proxim[oa] \S+|cada (?:dia|semana|mes)
    si (?!es posible|puede|por favor|\.)\S+`,
};

export const CUE_PATTERNS: Readonly<Record<CoreLanguage, Readonly<Record<Cue, RegExp>>>> = {
  en,
  'pt-BR': ptBR,
  es,
};
