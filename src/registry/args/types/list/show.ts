// A list as it is shown. It reads back to the same value, unless its items are the app's choices.
import { writingIn, type Locale } from '../../locale.ts';
import type { ArgSpec, ArgValue, Line, ListSpec } from '../../spec.ts';
import { plainQuantity } from './quantity.ts';
import { readLines } from './read.ts';
import { quoted } from './rows.ts';

type Show = (spec: ArgSpec, value: ArgValue, locale: Locale) => string;

function readsBack(spec: ListSpec, text: string, line: Line, locale: Locale): boolean {
  const read = readLines(spec, text, { ...writingIn(locale), phone: null, today: '2000-01-01' });
  const [only, another] = 'lines' in read ? read.lines : [];
  return !another && only?.item === line.item && only.quantity === line.quantity;
}

/** A name is put in quotes where it could be read as more than one name. */
export function showLine(spec: ListSpec, line: Line, locale: Locale, show: Show): string {
  const plain = plainQuantity(spec.quantity, line.quantity);
  const count = `${show(plain.spec, plain.value, locale)} × `;
  const name = show(spec.of, line.item, locale);
  if (spec.of.type === 'choice') return count + name;
  // A lone quotation mark could pair with one in another line.
  const isPlain = !/["“«]/.test(name) && readsBack(spec, count + name, line, locale);
  return count + (isPlain ? name : quoted(name));
}
