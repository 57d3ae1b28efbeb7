// From a language file's `formats` and `values` to a locale whose values read back as they are shown.
import type { z } from 'zod';
import { MONTHS, showDate, WEEKDAYS } from '../../../registry/args/calendar.ts';
import { writingIn, type FileLocale } from '../../../registry/args/locale.ts';
import { readArg } from '../../../registry/args/read.ts';
import { AT, CLOCK_CHANGE_SIDES } from '../../../registry/args/show-instant.ts';
import { showBoolean } from '../../../registry/args/types/boolean.ts';
import { fold } from '../../../registry/wording/words.ts';
import type { CoreLanguage, Language } from '../../../values/language.ts';
import { valueOf, type Entries, type Entry } from './entries.ts';
import { FORMATS, type Formats, type VALUES } from './fields.ts';

/** What a new file starts from. A space for thousands leaves both `1,000` and `1.000` a question. */
export function startingFormats(language: CoreLanguage): Formats {
  return {
    direction: 'ltr',
    thousands_separator: ' ',
    decimal_separator: language === 'en' ? '.' : ',',
    lakhs: false,
    months: [...MONTHS[language]],
    weekdays: [...WEEKDAYS[language]],
    date: language === 'en' ? '{day} {month} {year}' : '{day} de {month} de {year}',
    at: AT[language],
    am: 'AM',
    pm: 'PM',
    before_clock_change: CLOCK_CHANGE_SIDES[language][0],
    after_clock_change: CLOCK_CHANGE_SIDES[language][1],
    yes: showBoolean(true, language),
    no: showBoolean(false, language),
  };
}

/** The words that values are shown with come last, so that nothing else can take their meaning. */
function dictionaryOf(layers: readonly Entries[], formats: Formats): FileLocale['english'] {
  const plain = startingFormats('en');
  const listed = layers.flatMap((layer) =>
    Object.entries((layer.get('values')?.value ?? {}) as z.output<typeof VALUES>),
  );
  const shown = (
    [
      'at',
      'am',
      'pm',
      'before_clock_change',
      'after_clock_change',
      'yes',
      'no',
      'weekdays',
      'months',
    ] as const
  ).flatMap((name) => {
    const english = [plain[name]].flat();
    return [formats[name]].flat().map((words, at) => [words, english[at] ?? ''] as const);
  });
  return new Map(
    [...listed, ...shown].map(([words, meanings]) => [fold(words), [meanings].flat()]),
  );
}

function datesReadBack(locale: FileLocale): boolean {
  const writer = { ...writingIn(locale), phone: null, today: '2000-01-01' };
  return locale.months.every((_, month) => {
    const date = `2026-${String(month + 1).padStart(2, '0')}-03`;
    const reading = readArg({ type: 'date' }, showDate(date, locale), writer);
    return 'value' in reading && reading.value === date;
  });
}

export function localeFrom(layers: readonly Entries[], language: Language): FileLocale {
  const given = Object.keys(FORMATS.shape)
    .map((name) => [name, valueOf(layers, `formats.${name}`, language)] as const)
    .filter(([, value]) => value !== undefined);
  const formats: Formats = { ...startingFormats('en'), ...Object.fromEntries(given) };
  const warn = (names: readonly (keyof Formats)[], message: string): void => {
    const at = (layer: Entries): Entry[] =>
      names.flatMap((name) => layer.get(`formats.${name}`) ?? []);
    layers.toReversed().flatMap(at)[0]?.warn(message);
  };

  const { thousands_separator: group, decimal_separator: point } = formats;
  if (group === point)
    warn(
      ['thousands_separator', 'decimal_separator'],
      'both separators are the same, so a space parts thousands',
    );
  const groupsInLakhs = formats.lakhs && group === ',' && point === '.';
  if (formats.lakhs && !groupsInLakhs)
    warn(['lakhs'], 'is not used: it needs the separators "," and "."');

  const locale: FileLocale = {
    language,
    isRightToLeft: formats.direction === 'rtl',
    group: group === point ? ' ' : group,
    point,
    groupsInLakhs,
    months: formats.months,
    weekdays: formats.weekdays,
    date: formats.date,
    at: formats.at,
    am: formats.am,
    pm: formats.pm,
    clockChange: [formats.before_clock_change, formats.after_clock_change],
    noAndYes: [formats.no, formats.yes],
    english: dictionaryOf(layers, formats),
  };
  if (datesReadBack(locale)) return locale;
  warn(
    ['date', 'months'],
    'a date written so could not be read again, so dates are shown as 2026-12-21',
  );
  return { ...locale, date: undefined };
}
