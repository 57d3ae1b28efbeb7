// Checks a request to notify someone, whether a handler or an API caller makes it.
import type { Notification } from '../../registry/compile/notifications.ts';
import { isObject, isTooDeep, storable, type JsonObject } from '../../values/json.ts';
import { parseInstant } from '../../values/time-zone.ts';
import { after, DAY } from '../../values/time.ts';
import type { Work } from '../command/work.ts';

export const LONGEST_KEY = 255;
const LONGEST_VALUES = 4000;
const FURTHEST_DAYS = 400;

type Given = Partial<Record<'to' | 'key' | 'values' | 'at' | 'until', unknown>>;

export interface NamedKey {
  readonly to: { readonly phone: string } | { readonly id: string };
  /** A keyed hash, as the fingerprint is: a key or a value may be personal, and easy to guess. */
  readonly keyDigest: string;
}

export interface NotifyRequest extends NamedKey {
  readonly definition: Notification;
  readonly values: JsonObject;
  readonly at: Date | null;
  readonly until: Date | null;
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

function hash({ tenant, engine }: Work, ...parts: unknown[]): string {
  return engine.keyring.derive('id', ['notification', tenant.id, ...parts]).toString('hex');
}

/** Null if there is none, and undefined if it is no instant. */
function instantOf(given: unknown): Date | null | undefined {
  if (given === undefined || given === null) return null;
  const instant = given instanceof Date ? given.getTime() : parseInstant(given);
  return instant === undefined || Number.isNaN(instant) ? undefined : new Date(instant);
}

function readTimes(now: Date, given: Given): Pick<NotifyRequest, 'at' | 'until'> | Unfit {
  const [at, until] = [instantOf(given.at), instantOf(given.until)];
  if (at === undefined || until === undefined)
    return invalid(`${at === undefined ? 'at' : 'until'}: give an ISO 8601 time with its offset.`);
  if (at && at > after(now, FURTHEST_DAYS * DAY))
    return invalid(`at: give a time within the next ${FURTHEST_DAYS} days.`);
  if (at && until && until <= at) return invalid('until: give a time that is later than at.');
  return { at, until };
}

export function readKey(work: Work, { to: named, key }: Given): NamedKey | Unfit {
  const to = recipientOf(named);
  if (!to) return invalid('to: give an actor id, or a phone with + and its country code.');
  if (typeof key !== 'string' || key === '' || key.length > LONGEST_KEY)
    return invalid(`key: give a text of 1 to ${LONGEST_KEY} characters.`);
  return { to, keyDigest: hash(work, key) };
}

export function readRequest(work: Work, name: unknown, given: Given): NotifyRequest | Unfit {
  const definition = typeof name === 'string' ? work.registry.notifications.get(name) : undefined;
  if (!definition) {
    const detail = `The registry has no notification ${String(name)}.`;
    return { problem: 'unknown_notification', detail };
  }
  const key = readKey(work, given);
  if ('problem' in key) return key;
  const { values: raw = {} } = given;
  const values = isTooDeep(raw) ? null : storable(raw);
  if (!isObject(values) || JSON.stringify(values).length > LONGEST_VALUES)
    return invalid(`values: give an object of at most ${LONGEST_VALUES} characters of JSON.`);
  const missing = definition.values.filter((each) => !Object.hasOwn(values, each));
  if (missing.length > 0) return invalid(`values: ${definition.name} needs ${missing.join(', ')}.`);
  const times = readTimes(work.now, given);
  if ('problem' in times) return times;

  // Another time under the same key is a conflict, or the caller would think that it had been moved.
  const when = times.at ? [times.at.toISOString()] : [];
  const fingerprint = hash(work, given.key, name, values, ...when);
  return { definition, ...key, values, ...times, fingerprint };
}
