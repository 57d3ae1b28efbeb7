// The words by which people stop the messages that they did not ask for, and allow them again.
import type { Registry } from '../../registry/registry.ts';
import { withoutCourtesy } from '../../registry/wording/courtesy.ts';
import { fold } from '../../registry/wording/words.ts';
import type { Language } from '../../values/language.ts';
import { mayBeIn } from '../languages/files/shipped.ts';
import { packOf } from '../languages/pack.ts';

/** A `stop` is an everyday word, which may end or answer a question instead. An `unsubscribe` never does. */
const KINDS = ['stop', 'unsubscribe', 'start'] as const;
type Kind = (typeof KINDS)[number];

/** `|` separates them. Each is understood whatever its writer's language. */
const WORDS: Readonly<Record<Language, Readonly<Record<Kind, string>>>> = {
  en: {
    stop: 'stop',
    unsubscribe:
      'unsubscribe|unsubscribe me|opt out|optout|stop all|stopall|stop messages|stop notifications|stop promotions|' +
      'stop messaging me|stop texting me|stop sending messages|stop sending me messages|no more messages',
    start: 'start|unstop|resubscribe|opt in|start messages',
  },
  'pt-BR': {
    stop: 'parar|pare|sair',
    unsubscribe:
      'descadastrar|me descadastrar|cancelar inscrição|parar mensagens|parar promoções|' +
      'pare de me mandar mensagens|não quero mais mensagens|não quero mais receber mensagens',
    start: 'iniciar|começar|voltar a receber',
  },
  es: {
    stop: 'parar|alto|baja|basta|detener',
    unsubscribe:
      'darme de baja|dar de baja|desuscribirme|detener mensajes|detener promociones|' +
      'no más mensajes|no quiero más mensajes|no quiero recibir más mensajes',
    start: 'iniciar|comenzar|empezar|darme de alta',
  },
};

export interface StopWord {
  readonly kind: Kind;
  /** Those that have this word. */
  readonly languages: readonly Language[];
}

const lettersOf = (text: string): string => fold(text.replace(/[\p{P}\p{S}]+/gu, ' '));

const KNOWN = new Map<string, StopWord>();
for (const [language, words] of Object.entries(WORDS))
  for (const kind of KINDS)
    for (const word of words[kind].split('|').map(lettersOf))
      KNOWN.set(word, { kind, languages: [...(KNOWN.get(word)?.languages ?? []), language] });

/** If the whole text is one of them. */
export function stopWordIn(text: string): StopWord | undefined {
  return KNOWN.get(lettersOf(text));
}

/**
 * The same for the words of language files, and for an English word with their courtesy: `stop svp`.
 * The writer's own language comes first. It is often not the one that they write this in, since a
 * business that writes first has yet to learn it.
 */
export function fileStopWordIn(
  registry: Registry,
  text: string,
  own: Language,
): StopWord | undefined {
  const inEnglish = (words: string): StopWord | undefined => {
    const word = stopWordIn(words);
    return word?.languages.includes('en') ? word : undefined;
  };
  const words = lettersOf(text).split(' ');
  const others = words.some(inEnglish)
    ? registry.languages
    : words.flatMap((word) => [...mayBeIn(word, registry.languageFiles)]);
  for (const language of new Set([own, ...others])) {
    const { vocabulary } = packOf(registry, language);
    if (!vocabulary) continue;
    const bare = withoutCourtesy(text, vocabulary.courtesy);
    const kind = KINDS.find((each) => vocabulary.has(each, text) || vocabulary.has(each, bare));
    const word = kind ? { kind, languages: [language] } : inEnglish(bare);
    if (word) return word;
  }
  return undefined;
}
