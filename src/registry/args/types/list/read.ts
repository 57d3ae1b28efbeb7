import type { ArgSpec, ListSpec, Reading, Writer } from '../../spec.ts';
import { canonicalList, inLine, type GivenLine } from './canonical.ts';

type ReadItem = (spec: ArgSpec, typed: string, writer: Writer) => Reading;

/** Reads lines such as `2 aspirin`, with commas between them. */
export function readList(spec: ListSpec, text: string, writer: Writer, read: ReadItem): Reading {
  const lines: GivenLine[] = [];
  for (const [at, typed] of text.split(/, ?/).entries()) {
    const [, count = '1', name = ''] = /^(?:(\d+) (?:[x×] )?)?(.*)$/.exec(typed) ?? [];
    const item = read(spec.of, name, writer);
    if ('problem' in item) return inLine(at, typed, 'item', item);
    lines.push({ item: item.value as string, quantity: Number(count), typed });
  }
  return canonicalList(spec, lines);
}
