// Checks a request to notify someone, whether a handler or an API caller makes it.
import type { Notification } from '../../registry/compile/notifications.ts';
import { isObject, isTooDeep, storable, type JsonObject } from '../../values/json.ts';
import type { Work } from '../command/work.ts';

export const LONGEST_KEY = 255;
const LONGEST_VALUES = 4000;

export interface NotifyRequest {
  readonly definition: Notification;
  readonly to: { readonly phone: string } | { readonly id: string };
  readonly values: JsonObject;
  /** Keyed hashes: a key or a value may be personal, and short enough to be guessed. */
  readonly keyDigest: string;
  readonly fingerprint: string;
}

export interface Unfit {
  readonly problem: 'unknown_notification' | 'invalid_notification';
  readonly detail: string;
}

const invalid = (detail: string): Unfit => ({ problem: 'invalid_notification', detail });

function recipientOf(to: unknown): NotifyRequest['to'] | undefined {
  if (typeof to !== 'string' || to.length > 64) return undefined;
  if (/^A-[0-9A-Z]+$/.test(to)) return { id: to };
  // Without its `+`, a local number would be read as one of another country.
  const phone = to.replace(/[ ()-]/g, '');
  return /^\+[1-9]\d{6,14}$/.test(phone) ? { phone } : undefined;
}

export function readRequest(
  { registry, tenant, engine }: Work,
  name: unknown,
  { to: named, key, values: given = {} }: Partial<Record<'to' | 'key' | 'values', unknown>>,
): NotifyRequest | Unfit {
  const definition = typeof name === 'string' ? registry.notifications.get(name) : undefined;
  if (!definition) {
    const detail = `The registry has no notification ${String(name)}.`;
    return { problem: 'unknown_notification', detail };
  }
  const to = recipientOf(named);
  if (!to) return invalid('to: give an actor id, or a phone with + and its country code.');
  if (typeof key !== 'string' || key === '' || key.length > LONGEST_KEY)
    return invalid(`key: give a text of 1 to ${LONGEST_KEY} characters.`);
  const values = isTooDeep(given) ? null : storable(given);
  if (!isObject(values) || JSON.stringify(values).length > LONGEST_VALUES)
    return invalid(`values: give an object of at most ${LONGEST_VALUES} characters of JSON.`);
  const missing = definition.values.filter((each) => !Object.hasOwn(values, each));
  if (missing.length > 0) return invalid(`values: ${definition.name} needs ${missing.join(', ')}.`);

  const hash = (...parts: unknown[]): string =>
    engine.keyring.derive('id', ['notification', tenant.id, ...parts]).toString('hex');
  return { definition, to, values, keyDigest: hash(key), fingerprint: hash(key, name, values) };
}
