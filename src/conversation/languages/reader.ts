import type { Actor } from '../../access/actors.ts';
import type { Work } from '../../engine/command/work.ts';
import {
  coreOf,
  inLanguage,
  type CoreLanguage,
  type Language,
  type Translated,
} from '../../protocol/language.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../protocol/time.ts';
import type { Locale } from '../../registry/args/locale.ts';
import { en } from './en.ts';
import { es } from './es.ts';
import { ptBR } from './pt-br.ts';
import type { Words } from './words.ts';

const WORDS: Readonly<Record<CoreLanguage, Words>> = { en, 'pt-BR': ptBR, es };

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
  readonly now: Date;
  readonly timeZone: string;

  constructor(language: Language, now: Date, timeZone: string) {
    this.language = language;
    this.locale = coreOf(language);
    this.words = WORDS[coreOf(language)];
    this.now = now;
    this.timeZone = timeZone;
  }

  static of({ registry, now, tenant }: Work, { language }: Pick<Actor, 'language'>): Reader {
    return new Reader(language ?? registry.language, now, tenant.time_zone);
  }

  pick<T>(translated: Translated<T> | undefined): T | undefined {
    return translated && inLanguage(translated, this.language);
  }

  /** About this long: `5 minutes`. */
  duration(milliseconds: number): string {
    const [unit, length] = UNITS.find(([, size]) => milliseconds >= 2 * size) ?? ['second', SECOND];
    const count = Math.max(Math.round(milliseconds / length), 1);
    return `${count} ${this.words.unit[unit].split('|')[count === 1 ? 0 : 1] ?? ''}`;
  }

  time(at: Date | string): string {
    const style = {
      day: 'numeric',
      month: 'short',
      hour: 'numeric',
      minute: '2-digit',
      second: '2-digit',
    } as const;
    return new Date(at)
      .toLocaleString(this.language, { ...style, timeZone: this.timeZone })
      .replace(/\s/g, ' ');
  }
}
