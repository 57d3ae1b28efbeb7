// A line break parts the items of a list. In any other message it is only a space.
import { hasList, type ArgSpec } from '../../registry/args/spec.ts';
import type { Registry } from '../../registry/registry.ts';
import { extend } from '../../values/extend.ts';
import type { Interpretation } from './interpret.ts';
import { hasLineBreak, tidy, tidyByLines, type Tidied } from './tidy.ts';

/** Tidies and interprets a message, again with its line breaks if it may hold a list. */
export function readWithLines(
  { commands }: Registry,
  message: string,
  interpret: (text: string) => Interpretation,
  askedFor?: ArgSpec,
): Tidied & Interpretation {
  const read = (tidied: Tidied): Tidied & Interpretation => extend(tidied, interpret(tidied.text));
  const flat = read(tidy(message));
  if (!hasLineBreak(message) || ![...commands.values()].some(hasList)) return flat;

  const { match } = flat;
  const isOther =
    match.kind === 'matched'
      ? !hasList(match.command)
      : askedFor !== undefined && askedFor.type !== 'list' && !('command' in match);
  if (isOther) return flat;
  return read(tidyByLines(message));
}
