import { parsePhoneNumberFromString, type PhoneNumber } from 'libphonenumber-js';
import { phoneVariants } from '../../../values/phone-variants.ts';
import { collapse } from '../../wording/words.ts';
import { askWhich, onlyOne, asciiForms, UNREADABLE } from '../reading.ts';
import type { Reading } from '../spec.ts';

const MAX_LENGTH = 40;
/** Mexico dropped the 1 in 2019, and libphonenumber with it, but WhatsApp still delivers it. */
const OLD_MEXICAN_MOBILE = /^\+521[2-9]\d{9}$/;
/** libphonenumber finds these possible, but they are numbers typed without their area code. */
const NO_AREA_CODE = /^\+(?:1\d{0,9}|55\d{0,9})$/;

interface Candidate {
  readonly number: string;
  readonly isInUse: boolean;
}

export function readPhone(typed: string, writersPhone: string | null): Reading {
  const text = collapse(asciiForms(typed));
  if (text.length > MAX_LENGTH || !/^\(?(?:\+ ?)?\(?\d[\d ().-]*\d$/.test(text)) return UNREADABLE;
  const digits = text.replace(/\D/g, '');
  if (digits.length < 7) return UNREADABLE;

  const candidates = text.includes('+')
    ? [international(digits)]
    : [
        // Brackets at the start hold an area code, never a country's.
        text.startsWith('(') ? undefined : international(digits.replace(/^00/, '')),
        digits.startsWith('00') ? undefined : national(digits, writersPhone),
      ];
  // São Paulo's `11 91234 5678` also has the length of a +1 number, though of none in use.
  const possible = candidates.filter((candidate) => candidate !== undefined);
  // It may be a WhatsApp id from before a renumbering, or else lack some digits.
  if (possible.length === 0 && text.includes('+')) return askWhich(renumbered(`+${digits}`));
  const inUse = possible.filter((candidate) => candidate.isInUse);
  return onlyOne((inUse.length > 0 ? inUse : possible).map(({ number }) => number));
}

/** The digits stay as typed, but for a trunk zero, so that newer metadata cannot change a key. */
function international(digits: string): Candidate | undefined {
  const number = `+${digits}`;
  if (OLD_MEXICAN_MOBILE.test(number)) return { number, isInUse: true };
  const parsed = parsePhoneNumberFromString(number);
  if (!parsed) return undefined;
  const withTrunkZero = `+${parsed.countryCallingCode}0${parsed.nationalNumber}`;
  return number === parsed.number || number === withTrunkZero ? candidate(parsed) : undefined;
}

function national(digits: string, writersPhone: string | null): Candidate | undefined {
  const home = writersPhone === null ? undefined : parsePhoneNumberFromString(writersPhone);
  if (!home) return undefined;
  const parsed = parsePhoneNumberFromString(digits, {
    defaultCallingCode: home.countryCallingCode,
  });
  return parsed && international(parsed.number.slice(1));
}

function candidate(parsed: PhoneNumber): Candidate | undefined {
  const { number } = parsed;
  if (number.length > 16 || !parsed.isPossible() || NO_AREA_CODE.test(number)) return undefined;
  return { number, isInUse: parsed.isValid() };
}

/** A number that an operator wrote with its country code, with or without the `+`. */
export function internationalPhone(text: string): string | undefined {
  const reading = readPhone(text.replace(/^\+?/, '+'), null);
  return 'value' in reading && typeof reading.value === 'string' ? reading.value : undefined;
}

export function isInUse(e164: string): boolean {
  return international(e164.slice(1))?.isInUse ?? false;
}

/** What is dialled today for a number that is no longer in use in this form. */
export function renumbered(e164: string): string[] {
  return isInUse(e164) ? [] : phoneVariants(e164).filter(isInUse);
}

/** The ISO 3166 code of a number's country, when the number tells it. */
export function countryOf(e164: string): string | undefined {
  return parsePhoneNumberFromString(e164)?.country;
}
