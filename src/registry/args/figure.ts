// Digits with separators, as amounts and decimals are typed: `1.234,50`, `1,500`.
import type { CoreLanguage } from '../../values/language.ts';
import type { FileLocale, Locale } from './locale.ts';

/** Plain decimals, with a point and no grouping. What is doubtful may have one reading, or two. */
export type Figure = { readonly plain: string } | { readonly readings: readonly string[] };

/** Spanish has none: Mexico writes `1,000.50` where Argentina writes `1.000,50`. */
const SEPARATORS: Readonly<Record<CoreLanguage, { group: string; point: string } | undefined>> = {
  en: { group: ',', point: '.' },
  'pt-BR': { group: '.', point: ',' },
  es: undefined,
};

/** `1,50,000`, as South Asia groups digits. */
export const IN_LAKHS = /^[1-9]\d?(?:,\d\d)+,\d{3}(?:\.\d+)?$/;
const UNGROUPED = /^(?<whole>\d+)(?:[.,٫](?<fraction>\d+))?$/;
const GROUPED =
  /^(?<whole>[1-9]\d{0,2}(?<group>[., '’٬])\d{3}(?:\k<group>\d{3})*)(?:(?!\k<group>)[.,٫](?<fraction>\d+))?$/;

/** `decimals` is how many the value may have. The figure may have more. */
export function figureOf(typed: string, decimals: number, locale: Locale): Figure | undefined {
  if (typeof locale !== 'string' && locale.groupsInLakhs && IN_LAKHS.test(typed))
    return { plain: typed.replaceAll(',', '') };
  const [, head, separator, tail] = /^([1-9]\d{0,2})([., ])(\d{3})$/.exec(typed) ?? [];
  if (head && separator && tail) {
    return separator === ' '
      ? spacedPair(head, tail)
      : loneSeparator(head, separator, tail, decimals, locale);
  }
  const { whole, fraction } = (UNGROUPED.exec(typed) ?? GROUPED.exec(typed))?.groups ?? {};
  const digits = whole?.replace(/\D/g, '');
  return digits === undefined ? undefined : { plain: fraction ? `${digits}.${fraction}` : digits };
}

/** `25 100` may as well be 25 and a stray number; `1 000` may not. */
function spacedPair(head: string, tail: string): Figure {
  return tail.startsWith('0') ? { plain: head + tail } : { readings: [head, head + tail] };
}

/**
 * `1.000` may be one or a thousand. `min` and `max` never decide which, or a typo could become a
 * valid amount.
 */
function loneSeparator(
  head: string,
  separator: string,
  tail: string,
  decimals: number,
  locale: Locale,
): Figure {
  const isInCode = typeof locale === 'string';
  const { group, point } = (isInCode ? SEPARATORS[locale] : locale) ?? {};
  const hasThousandths = decimals >= 3;
  const fits = tail.replace(/0+$/, '').length <= decimals;
  if (separator === group && !hasThousandths) return { plain: head + tail };
  // A file speaks for many countries: `1,500` dinars are one and a half in Tunis, and not in Kuwait.
  if (separator === point && ((hasThousandths && isInCode) || !fits))
    return { plain: `${head}.${tail}` };
  const asFraction = fits ? [`${head}.${tail}`.replace(/\.?0*$/, '')] : [];
  return { readings: [...asFraction, head + tail] };
}

/** A plain decimal as a language file writes it, or more plainly if that would be asked about. */
export function showFigure(plain: string, locale: FileLocale): string {
  const [whole = '', fraction] = plain.split('.');
  const places = locale.groupsInLakhs ? /\B(?=(?:\d\d)*\d{3}$)/g : /\B(?=(?:\d{3})+$)/g;
  const grouped = whole.replace(places, locale.group);
  const shown = fraction === undefined ? grouped : grouped + locale.point + fraction;
  const figure = figureOf(shown, fraction?.length ?? 0, locale);
  if (figure && 'plain' in figure) return shown;
  return fraction === undefined ? whole : `${shown}0`;
}
