// A language is its built-in texts, with each of the registry's files for it laid over them.
import type { LanguageFile } from '../../../registry/languages/file.ts';
import type { Language } from '../../../values/language.ts';
import { entriesOf, type Entries, type Warn } from './entries.ts';
import { dropLookAlikes } from './opposites.ts';
import { shippedFile } from './shipped.ts';

const shipped = new Map<Language, readonly Entries[]>();
const ignore: Warn = () => undefined;

function shippedLayers(language: Language): readonly Entries[] {
  const known = shipped.get(language);
  if (known) return known;
  const file = shippedFile(language);
  if (!file) return [];
  const layers = [entriesOf(file, ignore)];
  shipped.set(language, layers);
  return layers;
}

export function layersOf(
  language: Language,
  files: readonly LanguageFile[],
  warn = ignore,
): Entries[] {
  const layers = [...shippedLayers(language)];
  for (const file of files.filter((each) => each.language === language)) {
    layers.push(entriesOf(file, warn));
    dropLookAlikes(layers, language);
  }
  return layers;
}
