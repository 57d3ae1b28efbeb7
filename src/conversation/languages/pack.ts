// All that one language is for one registry.
import type { Locale } from '../../registry/args/locale.ts';
import type { Registry } from '../../registry/registry.ts';
import { parsePhrase, type Phrase } from '../../registry/wording/phrase.ts';
import { isCore, type CoreLanguage, type Language } from '../../values/language.ts';
import { CORE_WORDS } from './core.ts';
import { listOf, valueOf, type Entries } from './files/entries.ts';
import { fields, nested } from './files/fields.ts';
import { layersOf } from './files/layers.ts';
import { localeFrom } from './files/locale.ts';
import { Vocabulary } from './vocabulary.ts';
import type { Words } from './words.ts';

export interface Pack {
  readonly words: Words;
  readonly locale: Locale;
  /** What files say in place of the texts and phrases of built-in commands, by key. */
  readonly builtIns?: ReadonlyMap<string, string | readonly Phrase[]>;
  readonly vocabulary?: Vocabulary;
}

type Files = Pick<Registry, 'languageFiles'>;

const IN_CODE: Readonly<Record<CoreLanguage, Pack>> = {
  en: { words: CORE_WORDS.en, locale: 'en' },
  'pt-BR': { words: CORE_WORDS['pt-BR'], locale: 'pt-BR' },
  es: { words: CORE_WORDS.es, locale: 'es' },
};

/** Without the mark, a number's `+` would be displayed at its far end in right-to-left text. */
const keptInOrder = (text: string): string => text.replace(/\{(?:who|effect)\}/g, '\u200e$&');

function builtInsOf(layers: readonly Entries[], language: Language): Pack['builtIns'] {
  const builtIns = new Map<string, string | readonly Phrase[]>();
  for (const [key, { path, core, command }] of fields()) {
    if (!core || path[0] === 'texts' || !layers.some((layer) => layer.has(key))) continue;
    if (!command) {
      builtIns.set(key, valueOf(layers, key, language) as string);
      continue;
    }
    const inCode = command.phrases[language]?.map(({ source }) => source) ?? [];
    const phrases = [...new Set([...listOf(layers, key), ...inCode])].map(parsePhrase);
    if (phrases.length > 0)
      builtIns.set(
        key,
        phrases.filter((phrase) => 'parts' in phrase),
      );
  }
  return builtIns;
}

function compile(language: Language, { languageFiles }: Files): Pack {
  const layers = layersOf(language, languageFiles);
  const locale = isCore(language) ? language : localeFrom(layers, language);
  const isRightToLeft = typeof locale !== 'string' && locale.isRightToLeft;
  const texts = [...fields()]
    .filter(([, { path }]) => path[0] === 'texts')
    .map(([key, { path }]) => {
      const text = valueOf(layers, key, language) as string;
      return [path.slice(1), isRightToLeft ? keptInOrder(text) : text] as const;
    });
  return {
    words: nested(texts) as unknown as Words,
    locale,
    builtIns: builtInsOf(layers, language),
    vocabulary: new Vocabulary((kind) => listOf(layers, `words.${kind}`)),
  };
}

export const NO_FILES: Files = { languageFiles: [] };
const compiled = new WeakMap<Files, Map<Language, Pack>>();

export function packOf(registry: Files, language: Language): Pack {
  const hasFile = registry.languageFiles.some((file) => file.language === language);
  if (!hasFile && isCore(language)) return IN_CODE[language];
  const owner = hasFile ? registry : NO_FILES;
  const packs = compiled.get(owner) ?? new Map<Language, Pack>();
  const pack = packs.get(language) ?? compile(language, owner);
  compiled.set(owner, packs.set(language, pack));
  return pack;
}
