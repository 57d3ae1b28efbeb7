// Digits with separators, as amounts and decimals are typed: `1.234,50`, `1,500`.
import type { Language } from '../../protocol/language.ts';

/** Plain decimals, with a point and no grouping. What is doubtful may have one reading, or two. */
export type Figure = { readonly plain: string } | { readonly readings: readonly string[] };

/** Spanish has none: Mexico writes `1,000.50` where Argentina writes `1.000,50`. */
const SEPARATORS: Readonly<Record<Language, { group: string; point: string } | undefined>> = {
  en: { group: ',', point: '.' },
  'pt-BR': { group: '.', point: ',' },
  es: undefined,
};

const UNGROUPED = /^(?<whole>\d+)(?:[.,٫](?<fraction>\d+))?$/;
const GROUPED =
  /^(?<whole>[1-9]\d{0,2}(?<group>[., '’٬])\d{3}(?:\k<group>\d{3})*)(?:(?!\k<group>)[.,٫](?<fraction>\d+))?$/;

/** `decimals` is how many the value may have. The figure may have more. */
export function figureOf(typed: string, decimals: number, language: Language): Figure | undefined {
  const [, head, separator, tail] = /^([1-9]\d{0,2})([., ])(\d{3})$/.exec(typed) ?? [];
  if (head && separator && tail) {
    return separator === ' '
      ? spacedPair(head, tail)
      : loneSeparator(head, separator, tail, decimals, language);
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
  language: Language,
): Figure {
  const { group, point } = SEPARATORS[language] ?? {};
  const hasThousandths = decimals >= 3;
  const fits = tail.replace(/0+$/, '').length <= decimals;
  if (separator === group && !hasThousandths) return { plain: head + tail };
  if (separator === point && (hasThousandths || !fits)) return { plain: `${head}.${tail}` };
  const asFraction = fits ? [`${head}.${tail}`.replace(/\.?0*$/, '')] : [];
  return { readings: [...asFraction, head + tail] };
}
