import type { Actor } from '../../access/actors.ts';
import { collapse } from '../../registry/wording/words.ts';
import { fill } from '../../values/template.ts';
import { plainLine, plainQuote } from '../../whatsapp/plain-text.ts';

/** The values that we have put into words ourselves, and that may have lines or formatting. */
const WORDED = new Set(['what', 'usage', 'words']);

/** Fills one of our sentences. Any other value may be someone's text, and is made plain. */
export function say(
  text: string,
  values: Readonly<Record<string, string | number | undefined>>,
): string {
  return fill(text, (name, at) => {
    const value = String(values[name] ?? '');
    if (WORDED.has(name)) return value;
    return /[“«]\s?$/.test(text.slice(0, at)) ? plainQuote(value) : plainLine(value);
  });
}

export function lines(...parts: readonly (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}

export function paragraphs(...parts: readonly (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** A name is whatever its owner typed into WhatsApp, so the number goes with it. */
export function whoIs({ name, phone, id }: Actor): string {
  return name ? `${phone ?? id} (“${plainQuote(collapse(name))}”)` : (phone ?? id);
}
