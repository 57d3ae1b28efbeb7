// A phone as a list of people gives it. Without a `+`, the same digits may be a number of two countries.
import {
  getCountries,
  isSupportedCountry,
  parsePhoneNumberFromString,
  type CountryCode,
} from 'libphonenumber-js';
import { isValidPhoneNumber as isMobile } from 'libphonenumber-js/mobile';
import { z } from 'zod';
import { asciiForms } from '../../registry/args/reading.ts';
import { countryOf, isInUse, readPhone, renumbered } from '../../registry/args/types/phone.ts';

export const COUNTRY = z
  .string()
  .toUpperCase()
  .refine(isSupportedCountry, 'write the two letters of a country, such as BR')
  .describe("The country of phones that have no +. By default that of the tenant's time zone");

/** Where a phone with no `+` is taken to be. */
export interface Home {
  readonly country: string | undefined;
  /** Whoever sent the people named it. Otherwise it is only that of a time zone. */
  readonly isNamed: boolean;
}

export interface PhoneReading {
  readonly phone: string;
  /** What the digits are if they begin with a country code after all. */
  readonly foreign?: string;
  /** It is kept with a job's results, so it never repeats the number. */
  readonly remark?: string;
}

/** With no `+`, a shorter number is far likelier to lack its country code than to be whole. */
const SHORTEST_BARE = 11;
/** What a column of numbers gains in an export. As a digit, it could make someone else's phone. */
const ZERO_FRACTION = /(?<=^\+?\d{8,})[.,]00?$/;
const COUNTRY_NAMES = new Intl.DisplayNames('en', { type: 'region' });

let countriesByZone: ReadonlyMap<string, string> | undefined;

function zonesOf(country: string): readonly string[] {
  // Node 20 has the property, and later releases the method.
  const locale: { timeZones?: string[]; getTimeZones?: () => string[]; baseName: string } =
    new Intl.Locale(`und-${country}`);
  return locale.getTimeZones?.() ?? locale.timeZones ?? [];
}

function countryOfZone(zone: string): string | undefined {
  countriesByZone ??= new Map(
    getCountries().flatMap((country) => zonesOf(country).map((each) => [each, country] as const)),
  );
  const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions();
  return countriesByZone.get(zone) ?? countriesByZone.get(timeZone);
}

export function homeOf(timeZone: string, named?: string): Home {
  return { country: named ?? countryOfZone(timeZone), isNamed: named !== undefined };
}

function whole(typed: string): string | undefined {
  const reading = readPhone(typed, null);
  // As WhatsApp writes it, and so as an export of the people has it.
  if (!('value' in reading)) return renumbered(typed).length > 0 ? typed : undefined;
  return typeof reading.value === 'string' ? reading.value : undefined;
}

function national(typed: string, country: string | undefined): string | undefined {
  if (!country || !/^[\d\s().-]{7,40}$/.test(typed)) return undefined;
  const parsed = parsePhoneNumberFromString(typed.replace(/\D/g, ''), country as CountryCode);
  return parsed?.isValid() ? whole(parsed.number) : undefined;
}

function placeOf(phone: string): string {
  const country = countryOf(phone);
  return (country && COUNTRY_NAMES.of(country)) ?? 'another country';
}

/** `undefined` if it is no number that can be told for sure. */
export function readListedPhone(
  text: string,
  { country, isNamed }: Home,
): PhoneReading | undefined {
  const typed = asciiForms(text).replace(ZERO_FRACTION, '');
  const read = whole(typed);
  if (/^\W*(\+|00)/.test(typed)) return read === undefined ? undefined : { phone: read };

  const withCode = read && read.length > SHORTEST_BARE && isInUse(read) ? read : undefined;
  if (withCode && country && countryOf(withCode) === country) return { phone: withCode };
  const local = national(typed, country);
  if (!withCode || local === withCode) return local === undefined ? undefined : { phone: local };
  // In some countries nearly any digits make a fixed line, which is not where WhatsApp is.
  if (local && isMobile(local)) {
    const remark = `phone: it has no +, and is read as a number of ${placeOf(local)}, unless that source_id has it already as one of ${placeOf(withCode)}; write the + and the country code, or name the country`;
    return isNamed ? { phone: local } : { phone: local, foreign: withCode, remark };
  }
  const remark = `phone: it has no +, and is read as a number of ${placeOf(withCode)}; if that is wrong, write the + and the country code, or name the country`;
  return { phone: withCode, remark };
}
