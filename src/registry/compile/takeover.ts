// The registry's `takeover` block.
import type { Language } from '../../values/language.ts';
import { HOUR, MINUTE, parseDuration } from '../../values/time.ts';
import type { Text } from '../command.ts';
import type { TAKEOVER_TEXTS } from '../format/takeover.ts';
import type { ParsedFile } from '../parse.ts';
import { translate } from './arg.ts';

export type TakeoverText = (typeof TAKEOVER_TEXTS)[number];

export interface TakeoverSettings {
  /** People and handlers may ask for staff. Staff can step in by themselves either way. */
  readonly isOffered: boolean;
  /** How long a person waits for staff to come. */
  readonly waitMs: number;
  /** How long staff keep a conversation after they last wrote. */
  readonly idleMs: number;
  readonly consoleUrl: string | undefined;
  readonly texts: Readonly<Partial<Record<TakeoverText, Text>>>;
}

export function takeoverOf(files: readonly ParsedFile[], language: Language): TakeoverSettings {
  const [first, ...others] = files.filter(({ content }) => content.takeover);
  for (const { report } of others)
    report(['takeover'], `is declared in ${first?.name ?? ''} too; keep one`);
  const declared = first?.content.takeover;
  const texts = Object.entries(declared?.texts ?? {}).map(([name, text]): [string, Text] => [
    name,
    translate<string>(text, language),
  ]);
  return {
    isOffered: declared !== undefined,
    waitMs: parseDuration(declared?.wait ?? '') ?? 30 * MINUTE,
    idleMs: parseDuration(declared?.idle ?? '') ?? HOUR,
    consoleUrl: declared?.console_url?.replace(/\/+$/, ''),
    texts: Object.fromEntries(texts),
  };
}
