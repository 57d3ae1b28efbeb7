import { readInEnglish } from './in-english.ts';
import { checkBoolean, readBoolean } from './types/boolean.ts';
import { checkChoice } from './types/choice.ts';
import { checkDate, readDate, readFutureDate } from './types/date.ts';
import { checkDatetime, readDatetime } from './types/datetime.ts';
import { checkDecimal, readDecimal } from './types/decimal.ts';
import { readEnum, readEnumOrPlural } from './types/enum.ts';
import { checkFile } from './types/file.ts';
import { readId } from './types/id.ts';
import { checkInteger, readInteger } from './types/integer.ts';
import { checkList } from './types/list/canonical.ts';
import { readList } from './types/list/read.ts';
import { checkLocation, readLocation } from './types/location.ts';
import { checkMoney, readMoney } from './types/money.ts';
import { readPhone } from './types/phone.ts';
import { UNREADABLE } from './reading.ts';
import type { ArgSpec, Reading, Writer } from './spec.ts';
import { readText } from './types/text.ts';
import { checkTime, readTime } from './types/time.ts';

/** The words in any other type are the registry's or the writer's own. */
const WORDED_TYPES = ['money', 'integer', 'decimal', 'date', 'time', 'datetime', 'boolean'];

/** Reads the whole of `typed` as one value. Unclear text returns a problem, never a guess. */
export function readArg(spec: ArgSpec, typed: string, writer: Writer): Reading {
  const { locale } = writer;
  if (!locale) return readAsTyped(spec, typed, writer);
  const read = (text: string): Reading => readAsTyped(spec, text, writer);
  if (spec.type === 'list') return read(typed.replaceAll('،', ','));
  if (!WORDED_TYPES.includes(spec.type)) return read(typed);
  // The registry's own words for yes and no come first.
  const own = spec.type === 'boolean' ? read(typed) : UNREADABLE;
  return own === UNREADABLE ? readInEnglish(typed, locale, read) : own;
}

function readAsTyped(spec: ArgSpec, typed: string, writer: Writer): Reading {
  switch (spec.type) {
    case 'list':
      return readList(spec, typed, writer);
    case 'money':
      return readMoney(spec, typed, writer);
    case 'integer':
      return readInteger(spec, typed, writer);
    case 'decimal':
      return readDecimal(spec, typed, writer);
    case 'id':
      return readId(spec, typed);
    case 'enum':
      return writer.isLiteral ? readEnum(spec, typed) : readEnumOrPlural(spec, typed);
    case 'text':
    case 'choice':
      return readText(spec, typed);
    case 'date':
      return spec.future ? readFutureDate(typed, writer) : readDate(typed, writer);
    case 'time':
      return readTime(spec, typed, writer);
    case 'datetime':
      return readDatetime(spec, typed, writer);
    case 'boolean':
      return readBoolean(spec, typed);
    case 'phone':
      return readPhone(typed, writer.phone);
    case 'file':
      return UNREADABLE;
    case 'location':
      return readLocation(typed);
  }
}

/** Takes only a value that is already canonical, and within the bounds. */
export function checkArg(spec: ArgSpec, value: unknown): Reading {
  switch (spec.type) {
    case 'list':
      return checkList(spec, value, checkArg);
    case 'money':
      return checkMoney(spec, value);
    case 'integer':
      return checkInteger(spec, value);
    case 'decimal':
      return checkDecimal(spec, value);
    case 'id':
      return readsAsItself(value, (text) => readId(spec, text));
    case 'enum':
      return readsAsItself(value, (text) => readEnum(spec, text));
    case 'text':
      return readsAsItself(value, (text) => readText(spec, text));
    case 'choice':
      return checkChoice(value);
    case 'date':
      return checkDate(value);
    case 'time':
      return checkTime(spec, value);
    case 'datetime':
      return checkDatetime(value);
    case 'boolean':
      return checkBoolean(value);
    case 'phone':
      return readsAsItself(value, (text) => readPhone(text, null));
    case 'file':
      return checkFile(value);
    case 'location':
      return checkLocation(value);
  }
}

function readsAsItself(value: unknown, read: (text: string) => Reading): Reading {
  if (typeof value !== 'string') return UNREADABLE;
  const reading = read(value);
  const stands = 'value' in reading ? reading.value === value : reading.problem === 'too_long';
  return stands ? reading : UNREADABLE;
}
