// A place. Only its coordinates go into a key: its name and its address are labels.
import { isObject } from '../../../values/json.ts';
import { asciiForms, UNREADABLE } from '../reading.ts';
import type { Coordinates, Reading } from '../spec.ts';

/** About a metre. Stored keys depend on it. */
const DECIMALS = 5;

// With fewer than three decimals, two numbers are as likely a price or a house number.
const PAIR = String.raw`(-?\d{1,2}\.\d{3,17})(?:, ?|%2C| )(-?\d{1,3}\.\d{3,17})`;
const TYPED = new RegExp(String.raw`^(?:📍 ?|geo:)?\(?${PAIR}\)?$`, 'iu');
/** Not the `@…` of a map's link, which is where the map is centred and not where its pin is. */
const IN_LINK = new RegExp(String.raw`^https://\S+[?&](?:q|query|ll)=${PAIR}(?:&\S*)?$`, 'i');

export function isCoordinates(value: unknown): value is Coordinates {
  return (
    isObject(value) && typeof value.latitude === 'number' && typeof value.longitude === 'number'
  );
}

/** Adding zero turns -0 into 0. */
const rounded = (degrees: number): number => Number(degrees.toFixed(DECIMALS)) + 0;

/** The canonical form, or `undefined` if there is no such place. */
export function placeAt({ latitude, longitude }: Coordinates): Coordinates | undefined {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180
    ? { latitude: rounded(latitude), longitude: rounded(longitude) }
    : undefined;
}

export function checkLocation(given: unknown): Reading {
  const value = isCoordinates(given) && Object.keys(given).length === 2 && placeAt(given);
  return value ? { value } : UNREADABLE;
}

/** WhatsApp on a computer cannot send a location, so coordinates may be pasted. */
export function readLocation(typed: string): Reading {
  const text = asciiForms(typed);
  const [, latitude, longitude] = TYPED.exec(text) ?? IN_LINK.exec(text) ?? [];
  return checkLocation({ latitude: Number(latitude), longitude: Number(longitude) });
}

export function coordinatesText({ latitude, longitude }: Coordinates): string {
  return `${latitude.toFixed(DECIMALS)}, ${longitude.toFixed(DECIMALS)}`;
}

export function showLocation(place: Coordinates): string {
  return `📍 ${coordinatesText(place)}`;
}
