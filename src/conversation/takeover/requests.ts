// The words by which people ask for a person, and for the bot again.
import { fold } from '../../registry/wording/words.ts';
import type { Language, Translated } from '../../values/language.ts';
import type { Vocabulary } from '../languages/vocabulary.ts';

/** Lists are parted by `|`, and folded. A request is `[wish] [contact] [article] person`, or the same with `bot`. */
type Grammar = Readonly<Record<'wish' | 'contact' | 'article' | 'person' | 'bot', string>>;

const REQUEST_WORDS: Translated<Grammar> = {
  en: {
    wish: "i want|i want to|i wanna|i need|i need to|need|need to|want to|i'd like|i'd like to|i would like|i would like to|can i|could i|may i|let me|can you|could you",
    contact:
      'talk to|talk with|speak to|speak with|chat to|chat with|get|get me|give me|connect me to|connect me with|transfer me to|put me through to|back to|go back to',
    article: 'a|an|the|your|a real|a live|an actual|real|live',
    person:
      'agent|human|human agent|human being|person|operator|representative|someone|somebody|staff|customer service|customer support',
    bot: 'bot|chatbot|assistant',
  },
  'pt-BR': {
    wish: 'quero|eu quero|queria|preciso|preciso de|gostaria de|posso|pode|tem como',
    contact:
      'falar com|conversar com|chamar|chama|me passa para|me passa pra|me passar para|me transfere para|me transferir para|voltar para|voltar pro|voltar ao',
    article: 'um|uma|o|a|algum|alguma',
    person:
      'atendente|atendente humano|atendimento humano|humano|pessoa|pessoa de verdade|pessoa real|alguem|operador|agente',
    bot: 'bot|robo|assistente',
  },
  es: {
    wish: 'quiero|quisiera|necesito|puedo|me gustaria|deseo|puede|puedes',
    contact:
      'hablar con|chatear con|pasame con|paseme con|pasarme con|comunicame con|comuniqueme con|comunicarme con|volver a|volver al',
    article: 'un|una|el|la|algun|alguna',
    person:
      'agente|agente humano|asesor|asesora|humano|persona|persona real|alguien|operador|operadora|representante|atencion al cliente',
    bot: 'bot|robot|asistente',
  },
};

const LONGEST_REQUEST = 100;

const PATTERNS = Object.entries(REQUEST_WORDS).map(
  ([language, { wish, contact, article, person, bot }]) => ({
    language,
    pattern: new RegExp(
      `^(?:(?:${wish}) )?(?:(?:${contact}) )?(?:(?:${article}) )?(?:${person}|(${bot}))$`,
    ),
  }),
);

export interface Request {
  readonly wants: 'person' | 'bot';
  /** Those in which it is one. */
  readonly languages: readonly string[];
}

/** The whole message must be the request. `bare` is its text without courtesy. */
export function requestIn(
  bare: string,
  own: Language = 'en',
  vocabulary?: Vocabulary,
): Request | undefined {
  if (bare.length > LONGEST_REQUEST) return undefined;
  if (vocabulary?.has('agent', bare)) return { wants: 'person', languages: [own] };
  if (vocabulary?.has('bot', bare)) return { wants: 'bot', languages: [own] };
  const words = fold(bare.replace(/[¿?¡!.,*]/g, ' '));
  const found = PATTERNS.flatMap(({ language, pattern }) => {
    const match = pattern.exec(words);
    return match ? { language, isForBot: match[1] !== undefined } : [];
  });
  if (found.length === 0) return undefined;
  return {
    wants: found[0]?.isForBot ? 'bot' : 'person',
    languages: found.map(({ language }) => language),
  };
}
