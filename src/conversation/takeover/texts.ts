// What is said about a takeover, to the person and to staff.
import type { Actor } from '../../access/actors.ts';
import type { Work } from '../../engine/command/work.ts';
import type { TakeoverText } from '../../registry/compile/takeover.ts';
import { collapse } from '../../registry/wording/words.ts';
import { quotedLines } from '../../whatsapp/plain-text.ts';
import { shorten, type Reply } from '../../whatsapp/reply.ts';
import { Reader } from '../languages/reader.ts';
import { lines, say, whoIs } from '../say/text.ts';

/** Marked line by line, it still fits one message, so no part arrives without its signature. */
export const LONGEST_ANSWER = 2000;
const LONGEST_SIGNATURE = 80;

/** The registry's wording if it has one, else ours. */
export function takeoverText({ registry }: Work, reader: Reader, name: TakeoverText): string {
  const { texts, waitMs } = registry.takeover;
  const text = reader.pick(texts[name]) ?? reader.words.takeover[name];
  return say(text, { time: reader.duration(waitMs) });
}

/** Under a signature, with every line quoted, so that none can pass for a prompt or a receipt. */
export function signed(signature: string, text: string): string {
  return lines(`*${shorten(collapse(signature), LONGEST_SIGNATURE)}*`, ...quotedLines(text));
}

/** It names the person's id, by which their erasure finds it. */
export function callToStaff(work: Work, to: Actor, person: Actor, commandId: string | null): Reply {
  const words = Reader.of(work, to).words.takeover;
  const { consoleUrl } = work.registry.takeover;
  const values = { who: whoIs(person), id: person.id, command: commandId ?? undefined };
  return {
    unasked: true,
    text: lines(
      say(words.staffCalled, values),
      commandId && say(words.staffAbout, values),
      consoleUrl
        ? say(words.staffLink, { link: `${consoleUrl}/conversations/${person.id}` })
        : say(words.staffWhere, values),
    ),
  };
}
