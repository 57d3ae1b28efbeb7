// A unit's forms are parted by `|`: one for any count, two for 1 and for more, or one for each of
// the language's plural categories.
import type { Language } from '../../../values/language.ts';
import { placeholdersIn } from '../../../values/template.ts';

const ORDER = ['zero', 'one', 'two', 'few', 'many', 'other'] as const;

const rulesOf = (language: Language): Intl.PluralRules => new Intl.PluralRules([language, 'en']);

function categoriesOf(language: Language): string[] {
  const { pluralCategories } = rulesOf(language).resolvedOptions();
  return ORDER.filter((category) => pluralCategories.includes(category));
}

export function pluralProblem(text: string, language: Language): string | undefined {
  const [forms, categories] = [text.split('|'), categoriesOf(language)];
  if (placeholdersIn(text).some((name) => name !== 'count')) return 'use only {count}';
  const fits = forms.length <= 2 || forms.length === categories.length;
  return fits && forms.every((form) => /\p{L}/u.test(form))
    ? undefined
    : `write one form, two as in day|days, or one for each of ${categories.join('|')}`;
}

/** The count stands first, unless the forms say where. Then a dual such as `يومين` needs none. */
export function counted(count: number, text: string, language: Language): string {
  const forms = text.split('|');
  const at =
    forms.length <= 2
      ? Math.min(Number(count !== 1), forms.length - 1)
      : categoriesOf(language).indexOf(rulesOf(language).select(count));
  const form = forms[at] ?? '';
  return text.includes('{count}') ? form.replace('{count}', String(count)) : `${count} ${form}`;
}
