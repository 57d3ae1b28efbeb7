import { readFileSync } from 'node:fs';
import { ExplainedError } from './explained-error.ts';

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows by the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
    const [good, bad] = [/[^\p{ASCII}\ufffd]/gu, /\ufffd/g].map(
      (kind) => text.match(kind)?.length ?? 0,
    );
    // Letters of Windows-1252 pass for UTF-8 only by rare chance. As a stream, since some Node 20
    // releases otherwise read this code page as Latin-1.
    if (encoding === 'utf-8' && Number(good) * 10 <= Number(bad))
      return new TextDecoder('windows-1252').decode(bytes, { stream: true });
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    throw new ExplainedError(
      `${file}:${line}: the file is ${encoding.toUpperCase()}, but a character here is not; type it again, and save as UTF-8`,
    );
  }
}

/** A text file as editors and spreadsheets save it: UTF-8, UTF-16 or Windows-1252, with any line ending. */
export function decodeText(bytes: Uint8Array, file: string): string {
  return decode(bytes, file).replace(/\r\n?/g, '\n');
}

export function readBytes(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new ExplainedError(
      `${file} cannot be read (${String((error as NodeJS.ErrnoException).code)}).`,
    );
  }
}

export function readText(file: string): string {
  return decodeText(readBytes(file), file);
}
