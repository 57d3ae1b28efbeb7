// Words about files and carts.
import type { View } from '../../engine/command/outcome.ts';
import type { FileRefusal } from '../../engine/command/received-file.ts';
import type { FileSpec } from '../../registry/args/spec.ts';
import { MEGABYTE, showSize } from '../../registry/args/types/file.ts';
import { isLines } from '../../registry/args/types/list/canonical.ts';
import { valueAt } from '../../values/json.ts';
import { isMoney } from '../../values/money.ts';
import type { Reader } from '../languages/reader.ts';
import { say } from './text.ts';

const SHOWN = ['image/jpeg', 'image/png'];
const LARGEST_SHOWN = 5 * MEGABYTE;

/** "a photo or a PDF" */
export function kindsOf({ words }: Reader, { accept }: FileSpec): string {
  return accept.map((kind) => words.fileKind[kind]).join(` ${words.or} `);
}

export function fileRefusal(reader: Reader, spec: FileSpec, why: FileRefusal): string {
  const { maxBytes } = spec;
  const limit =
    maxBytes % MEGABYTE === 0 ? showSize(maxBytes) : `${Math.floor(maxBytes / 1000)} kB`;
  return say(reader.words.attachment[why], { limit, kinds: kindsOf(reader, spec) });
}

/** For an approver. */
export function whereFilesAre({ words }: Reader, { record, definition }: View): string | false {
  const hasFile = Object.entries(definition.args).some(
    ([name, { type }]) => type === 'file' && record.envelope.args[name],
  );
  return hasFile && say(words.attachment.seeFile, { id: record.id });
}

/** The hash of a command's first image that WhatsApp can show. */
export function photoOf({ record }: View): string | undefined {
  return record.labels?.find(
    ({ details: { mime_type = '', size = 0 } = {} }) =>
      SHOWN.includes(mime_type) && size <= LARGEST_SHOWN,
  )?.id;
}

/** Compares what a cart said that each line costs with the amount that the prompt shows beside it. */
export function cartPrices({ words }: Reader, { record }: View): string | false {
  const verdicts = (record.labels ?? []).flatMap(({ arg, id, in_cart: theirs }) => {
    const lines = record.envelope.args[arg];
    if (theirs === undefined || !isLines(lines) || !lines.some(({ item }) => item === id))
      return [];
    const fact = valueAt(record.challenge?.facts?.find(([name]) => name === arg)?.[1], [id]);
    const ours = [fact].flat().find(isMoney);
    if (!ours || !theirs) return 'unknown';
    return ours.currency === theirs.currency && ours.minor === theirs.minor ? 'same' : 'other';
  });
  if (verdicts.includes('other')) return words.attachment.cartDiffers;
  return verdicts.includes('unknown') && words.attachment.cartUnchecked;
}
