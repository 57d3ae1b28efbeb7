// A list as it is shown. It reads back to the same value, unless its items are the app's choices.
import type { Language } from '../../../../protocol/language.ts';
import type { ArgSpec, ArgValue, Line, ListSpec } from '../../spec.ts';
import { readLines } from './read.ts';
import { quoted } from './rows.ts';

type Show = (spec: ArgSpec, value: ArgValue, language: Language) => string;

function readsBack(spec: ListSpec, text: string, line: Line, language: Language): boolean {
  const read = readLines(spec, text, { language, phone: null, today: '2000-01-01' });
  const [only, another] = 'lines' in read ? read.lines : [];
  return !another && only?.item === line.item && only.quantity === line.quantity;
}

/** A name is put in quotes where it could be read as more than one name. */
export function showLine(spec: ListSpec, line: Line, language: Language, show: Show): string {
  const count = `${show(spec.quantity, line.quantity, language)} × `;
  const name = show(spec.of, line.item, language);
  if (spec.of.type === 'choice') return count + name;
  // A lone quotation mark could pair with one in another line.
  const isPlain = !/["“«]/.test(name) && readsBack(spec, count + name, line, language);
  return count + (isPlain ? name : quoted(name));
}
