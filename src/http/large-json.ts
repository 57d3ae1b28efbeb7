// A large JSON body is checked on a thread, and comes back in pieces that are each quick to parse.
import { slices } from '../scheduling/slices.ts';
import { offThread } from '../scheduling/threads/off-thread.ts';
import { isList, isObject, type Json } from '../values/json.ts';
import { digestOfContent, readJson, type Content, type Refusal } from './json-body.ts';

/** A member of the body: a text as it is, the JSON of a list's slices, or the JSON of anything else. */
type Piece = { readonly name: string } & (
  { readonly text: string } | { readonly slices: readonly string[] } | { readonly json: string }
);

type Cut = { readonly pieces: readonly Piece[] } | { readonly refusal: Refusal };

const MOST_VALUES = 2_000_000;
const MOST_MEMBERS = 100;
const LONGEST_PIECE = 2 ** 20;
const SLICE_LENGTH = 2 ** 17;

const TOO_LARGE: Refusal = {
  status: 413,
  code: 'body_too_large',
  detail: `A body over 1 MB is an object with at most ${MOST_VALUES.toLocaleString('en')} values in all. Only its texts and lists may pass 1 MB, and no entry of a list.`,
};

/** An upper bound, from the bytes alone: parsing millions of values would take gigabytes. */
function countValues(bytes: Uint8Array): number {
  let [count, isInText] = [0, false];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === 0x22) isInText = !isInText;
    else if (isInText) at += Number(byte === 0x5c);
    else if (byte === 0x2c || byte === 0x5b || byte === 0x7b) count++;
  }
  return count;
}

function slicesOf(list: readonly Json[]): string[] | undefined {
  const cut: string[] = [];
  let slice = '';
  for (const entry of list) {
    const json = JSON.stringify(entry);
    if (json.length > LONGEST_PIECE) return undefined;
    slice += slice ? `,${json}` : json;
    if (slice.length < SLICE_LENGTH) continue;
    cut.push(slice);
    slice = '';
  }
  return [...cut, slice];
}

function piecesOf(body: Json): Piece[] | undefined {
  if (!isObject(body) || Object.keys(body).length > MOST_MEMBERS) return undefined;
  const pieces = Object.entries(body).map(([name, value]): Piece | undefined => {
    if (typeof value === 'string') return { name, text: value };
    const cut = isList(value) && slicesOf(value);
    if (cut) return { name, slices: cut };
    const json = JSON.stringify(value);
    return json.length > LONGEST_PIECE ? undefined : { name, json };
  });
  return pieces.every((piece) => piece !== undefined) ? pieces : undefined;
}

export function cutJson(sent: Uint8Array, query: string): Cut & { readonly digest: string } {
  const bytes = Buffer.from(sent.buffer, sent.byteOffset, sent.length);
  const content = countValues(bytes) > MOST_VALUES ? { refusal: TOO_LARGE } : readJson(bytes);
  const digest = digestOfContent(content, bytes, query);
  if ('refusal' in content) return { ...content, digest };
  const pieces = piecesOf(content.json);
  return pieces ? { pieces, digest } : { refusal: TOO_LARGE, digest };
}

const cutOnThread = offThread(import.meta.url, cutJson, { seconds: 90, megabytes: 1024 });

export async function readLargeJson(
  tenantId: string,
  bytes: Uint8Array,
  query: string,
): Promise<Content & { readonly digest: string }> {
  const cut = await cutOnThread(tenantId, bytes, query);
  if ('refusal' in cut) return cut;
  const pause = slices();
  const members: [string, Json][] = [];
  for (const piece of cut.pieces) {
    if ('text' in piece) members.push([piece.name, piece.text]);
    else if ('json' in piece) members.push([piece.name, JSON.parse(piece.json) as Json]);
    else {
      const list: Json[] = [];
      for (const slice of piece.slices) {
        for (const entry of JSON.parse(`[${slice}]`) as Json[]) list.push(entry);
        await pause();
      }
      members.push([piece.name, list]);
    }
    await pause();
  }
  return { json: Object.fromEntries(members), digest: cut.digest };
}
