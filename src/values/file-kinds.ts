// What a file is, by its bytes. Its name and Meta's MIME type are only the sender's word.
import { isUtf8 } from 'node:buffer';

export const FILE_KINDS = ['image', 'pdf', 'office', 'text'] as const;
export type FileKind = (typeof FILE_KINDS)[number];

export interface FileType {
  readonly kind: FileKind;
  readonly mimeType: string;
  readonly extension: string;
}

type Test = (bytes: Buffer) => boolean;

const begins =
  (signature: RegExp): Test =>
  (bytes) =>
    signature.test(bytes.toString('latin1', 0, 16));

/** A ZIP archive has the names of its parts uncompressed. */
const hasPart =
  (name: string): Test =>
  (bytes) =>
    bytes.toString('latin1', 0, 2) === 'PK' &&
    bytes.includes('[Content_Types].xml') &&
    bytes.includes(name);

const isText: Test = (bytes) => bytes.length > 0 && !bytes.includes(0) && isUtf8(bytes);

const OFFICE = 'application/vnd.openxmlformats-officedocument';

const TYPES: readonly (readonly [FileKind, mimeType: string, extension: string, Test])[] = [
  ['image', 'image/jpeg', 'jpg', begins(/^\xff\xd8\xff/)],
  ['image', 'image/png', 'png', begins(/^\x89PNG\r\n/)],
  ['image', 'image/webp', 'webp', begins(/^RIFF.{4}WEBP/s)],
  // An iPhone's photo, when it is sent as a document.
  ['image', 'image/heic', 'heic', begins(/^.{4}ftyphei[cx]/s)],
  ['pdf', 'application/pdf', 'pdf', begins(/^%PDF-/)],
  ['office', `${OFFICE}.wordprocessingml.document`, 'docx', hasPart('word/document')],
  ['office', `${OFFICE}.spreadsheetml.sheet`, 'xlsx', hasPart('xl/workbook')],
  ['office', `${OFFICE}.presentationml.presentation`, 'pptx', hasPart('ppt/presentation')],
  ['text', 'text/plain', 'txt', isText],
];

function typeIn(row: (typeof TYPES)[number] | undefined): FileType | undefined {
  return row && { kind: row[0], mimeType: row[1], extension: row[2] };
}

/** `undefined` if it is of none of the kinds that an argument can take. */
export function fileTypeOf(bytes: Buffer): FileType | undefined {
  return typeIn(TYPES.find(([, , , fits]) => fits(bytes)));
}

export function fileTypeNamed(mimeType: string): FileType | undefined {
  return typeIn(TYPES.find(([, each]) => each === mimeType));
}
