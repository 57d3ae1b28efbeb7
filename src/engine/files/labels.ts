// What people are shown for a file and for a place. Their names are the sender's words, and stay text.
import type { Label } from '../../registry/args/labels.ts';
import type { Coordinates } from '../../registry/args/spec.ts';
import { showSize } from '../../registry/args/types/file.ts';
import { coordinatesText, showLocation } from '../../registry/args/types/location.ts';
import { collapse } from '../../registry/wording/words.ts';
import { fileTypeNamed } from '../../values/file-kinds.ts';
import { visible } from '../../whatsapp/plain-text.ts';
import { shorten } from '../../whatsapp/reply.ts';
import type { FileInfo } from '../command/received-file.ts';

export type PlaceNames = Readonly<Record<'name' | 'address', string | null>>;

const LONGEST_NAME = 100;
const LONGEST_ADDRESS = 300;

const tidy = (text: string | null, limit: number): string | null =>
  shorten(collapse(visible(text ?? '')), limit) || null;

/** The type is that of the bytes, whatever the name ends in. */
export function fileLabel(arg: string, { sha256, mime_type, size, ...file }: FileInfo): Label {
  const filename = tidy(file.filename, LONGEST_NAME);
  const what = `${fileTypeNamed(mime_type)?.extension.toUpperCase() ?? mime_type}, ${showSize(size)}`;
  const label = filename ? `📎 ${filename} (${what})` : `📎 ${what}`;
  return { arg, id: sha256, label, details: { filename, mime_type, size } };
}

/** Anyone can give any name to any place, so the coordinates are always shown. */
export function placeLabel(arg: string, place: Coordinates, names: PlaceNames): Label {
  const [name, address] = [tidy(names.name, LONGEST_NAME), tidy(names.address, LONGEST_ADDRESS)];
  const id = coordinatesText(place);
  const words = [...new Set([name, address])].filter(Boolean).join(', ');
  const label = words ? `📍 ${words} (${id})` : showLocation(place);
  return { arg, id, label, details: { name, address } };
}
