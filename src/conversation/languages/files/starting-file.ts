// A language file with every text in it, to be translated or reworded.
import { Document, isScalar, visit } from 'yaml';
import { MARK } from '../../../registry/languages/file.ts';
import { BUILT_IN_NAMES } from '../../../registry/languages/names.ts';
import { isCore, type Language } from '../../../values/language.ts';
import { valueOf } from './entries.ts';
import { fields, nested, type Field } from './fields.ts';
import { layersOf } from './layers.ts';
import { startingFormats } from './locale.ts';

const SECTIONS: Readonly<Record<string, string>> = {
  names: 'What people type after "language". The first is shown.',
  formats: 'How numbers, dates and times are written. Weekdays begin with Sunday.',
  words: 'Words that people type. Those of English, Portuguese and Spanish are always read.',
  values: 'Words inside amounts, dates and times, with the English that they are read as.',
  built_ins:
    'The built-in commands. Phrases are added to those that exist, and the first is shown.',
  arguments: 'The arguments of built-in commands.',
  facts: 'What the prompts of built-in commands show.',
  on_record: 'How the prompt of resolve names the state of a payment.',
  texts: 'Keep every {placeholder}. A word between * and * is one that the reader is to send.',
};

/** Values by their paths as YAML, with a line of advice above each section. */
function languageYaml(
  language: Language,
  heading: readonly string[],
  values: readonly (readonly [readonly string[], unknown])[],
): string {
  const document = new Document(nested([[[MARK], language], ...values]), {
    aliasDuplicateObjects: false,
  });
  document.commentBefore = heading.map((line) => ` ${line}`).join('\n');
  visit(document, {
    Seq(_, list) {
      list.flow = true;
    },
    Pair(_, { key }, ancestors) {
      if (!isScalar(key) || ancestors.length > 2) return;
      const advice = SECTIONS[String(key.value)];
      if (advice) Object.assign(key, { spaceBefore: true, commentBefore: ` ${advice}` });
    },
  });
  return document.toString({ lineWidth: 0, singleQuote: true, flowCollectionPadding: false });
}

/** `from` is a built-in language. */
export function startingFile(language: Language, from: Language): string {
  const layers = layersOf(from, []);
  const formats: Record<string, unknown> = isCore(from) ? startingFormats(from) : {};
  const start = (key: string, { path: [section, name = ''] }: Field): unknown => {
    if (section === 'names') return BUILT_IN_NAMES[language]?.slice(0, 1) ?? [language];
    if (isCore(language) && (section === 'formats' || section === 'values')) return undefined;
    const empty = section === 'formats' ? formats[name] : section === 'values' ? {} : [];
    return valueOf(layers, key, from) ?? empty;
  };
  const values = [...fields()].map(([key, field]) => [field.path, start(key, field)] as const);
  const heading = [
    'yaml-language-server: $schema=../../node_modules/onceward/schemas/language.json',
    `Begun from ${from}. A text that you remove falls back to the built-in one, or else to English.`,
  ];
  return languageYaml(
    language,
    heading,
    values.filter(([, value]) => value !== undefined),
  );
}
