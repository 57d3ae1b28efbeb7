import { hash } from 'node:crypto';

/** Text that JSON writes as it is. */
const PLAIN = /^[ !#-[\]-~]*$/;

function quoted(text: string): string {
  return PLAIN.test(text) ? `"${text}"` : JSON.stringify(text);
}

function scalar(value: unknown): string {
  if (typeof value === 'number' && !Number.isFinite(value))
    throw new RangeError(`JSON has no number ${value}`);
  return JSON.stringify(value);
}

/**
 * RFC 8785 (JCS): one spelling for each JSON value. Every key, MAC and leaf goes through this. It
 * writes what `json-canonicalize` does, as stored ones need, and a test holds the two together.
 */
export function canonical(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (value === null) return 'null';
  if (typeof value !== 'object') return scalar(value);
  const members = value as Record<string, unknown>;
  if ((members.toJSON ?? null) !== null) return JSON.stringify(value);

  let text = '';
  if (Array.isArray(value)) {
    for (const item of value) text += `${text && ','}${canonical(item ?? null)}`;
    return `[${text}]`;
  }
  for (const name of Object.keys(members).sort()) {
    const member = members[name];
    if (member !== undefined) text += `${text && ','}${quoted(name)}:${canonical(member)}`;
  }
  return `{${text}}`;
}

/** hex(SHA-256(JCS(value))) */
export function digest(value: unknown): string {
  return hash('sha256', canonical(value), 'hex');
}
