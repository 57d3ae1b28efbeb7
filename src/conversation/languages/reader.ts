import type { Actor } from '../../access/actors.ts';
import type { Work } from '../../engine/command/work.ts';
import type { Locale } from '../../registry/args/locale.ts';
import { keyOf } from '../../registry/languages/built-in-texts.ts';
import type { Registry } from '../../registry/registry.ts';
import {
  BUILT_IN_LANGUAGES,
  inLanguage,
  type Language,
  type Translated,
} from '../../values/language.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../values/time.ts';
import { counted } from './files/plurals.ts';
import { NO_FILES, packOf, type Pack } from './pack.ts';
import type { Vocabulary } from './vocabulary.ts';
import type { Words } from './words.ts';

const UNITS = [
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
] as const;

/** Whoever a reply is written for. */
export class Reader {
  readonly language: Language;
  /** How values are written for them. */
  readonly locale: Locale;
  readonly words: Words;
  /** What their language's file says that they may type. */
  readonly vocabulary: Vocabulary | undefined;
  readonly now: Date;
  readonly timeZone: string;
  readonly #builtIns: Pack['builtIns'];
  readonly #languages: readonly Language[];

  constructor(language: Language, now: Date, timeZone: string, registry?: Registry) {
    const pack = packOf(registry ?? NO_FILES, language);
    this.language = language;
    this.locale = pack.locale;
    this.words = pack.words;
    this.vocabulary = pack.vocabulary;
    this.#builtIns = pack.builtIns;
    this.#languages = registry?.languages ?? BUILT_IN_LANGUAGES;
    this.now = now;
    this.timeZone = timeZone;
  }

  static of({ registry, now, tenant }: Work, { language }: Pick<Actor, 'language'>): Reader {
    // The file of a person's language may have been removed since.
    const isKnown = language !== null && registry.languages.includes(language);
    return new Reader(isKnown ? language : registry.language, now, tenant.time_zone, registry);
  }

  pick<T>(translated: Translated<T> | undefined): T | undefined {
    return translated && (this.fromFile(translated) ?? inLanguage(translated, this.language));
  }

  /** What a language file has in place of a text, or of the phrases, of a built-in command. */
  fromFile<T>(translated: Translated<T>): T | undefined {
    return this.#builtIns?.get(keyOf(translated) ?? '') as T | undefined;
  }

  /** Whether a value with these keys is one text in several languages. `{ id: 7 }` is no Indonesian. */
  isByLanguage(keys: readonly string[]): boolean {
    return keys.join() !== 'id' && keys.every((key) => this.#languages.includes(key));
  }

  /** About this long: `5 minutes`. */
  duration(milliseconds: number): string {
    const [unit, length] = UNITS.find(([, size]) => milliseconds >= 2 * size) ?? ['second', SECOND];
    const count = Math.max(Math.round(milliseconds / length), 1);
    return counted(count, this.words.unit[unit], this.language);
  }

  time(at: Date | string): string {
    const style = {
      day: 'numeric',
      month: 'short',
      hour: 'numeric',
      minute: '2-digit',
      second: '2-digit',
      numberingSystem: 'latn',
      calendar: 'gregory',
    } as const;
    return new Date(at)
      .toLocaleString([this.language, 'en'], { ...style, timeZone: this.timeZone })
      .replace(/\s/g, ' ');
  }
}
