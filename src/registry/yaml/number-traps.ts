// Numbers that YAML reads as other numbers, and words that look like a number or a boolean and are not.
import { quoted, short, type Written } from './written.ts';

/** 5.000 is five thousand in much of the world. */
const THOUSANDS = /^-?[1-9]\d{0,2}\.\d\d0$/;
const AMOUNTS: readonly unknown[] = ['money', 'decimal'];

export function thousandsTrap(text: string): string | undefined {
  if (!THOUSANDS.test(text)) return undefined;
  return `${text} is read as ${Number(text)}. Write ${text.replace('.', '')} if the dot marks thousands, or else ${Number(text)}`;
}

function ofNumber({ raw, field, parent, isKey }: Written, value: number): string | undefined {
  const read = String(value);
  if (raw === read) return undefined;
  if (THOUSANDS.test(raw)) return thousandsTrap(raw);
  // 25.50 and 0.0000001 are the same number however they are printed, but 1.10 may be a name.
  const isName = isKey || (field === 'default' && !AMOUNTS.includes(parent?.get('type')));
  const isExact = /^-?(?:0|[1-9]\d*)\.\d+$/.test(raw) && raw.replace(/^[-0.]+/, '').length <= 16;
  if (isExact && !isName) return undefined;
  const fix = `Write ${quoted(raw)} to keep it as it is`;
  return `${short(raw)} is read as the number ${read}. ${fix}, or else write the number in plain digits`;
}

/** These were numbers and booleans in YAML 1.1. Other fields than a provider's refuse them. */
function ofProviderText({ raw, path }: Written): string | undefined {
  if (path[2] !== 'http' || path[3] !== 'body') return undefined;
  if (/^(?:yes|no|on|off)$/i.test(raw))
    return `${raw} is sent as text. Write ${String(/^(?:yes|on)$/i.test(raw))}, or ${quoted(raw)} if you mean text`;
  return /^\d{1,3}(?:[_,]\d{3}){1,6}(?:\.\d+)?$/.test(raw)
    ? `${raw} is sent as text. Write ${raw.replace(/[_,]/g, '')}, or ${quoted(raw)} if you mean text`
    : undefined;
}

export function numberTrap(written: Written): string | undefined {
  const { node, raw, isKey } = written;
  const { value, type } = node;
  if (type !== 'PLAIN') return undefined;
  if (typeof value === 'number') return ofNumber(written, value);
  if (typeof value === 'string') return isKey ? undefined : ofProviderText(written);
  // Only under `%YAML 1.1` is any other word a boolean or a date.
  if (/^(?:true|false|null|~|<<|)$/i.test(raw)) return undefined;
  return `${short(raw)} is read as ${value instanceof Date ? 'a moment in time' : JSON.stringify(value)}. Write ${quoted(raw)} to keep it as it is`;
}
