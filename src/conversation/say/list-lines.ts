// A list argument with one item a line, as a prompt shows it.
import type { View } from '../../engine/command/outcome.ts';
import { isAwaiting } from '../../protocol/lifecycle.ts';
import { showArg } from '../../registry/args/show.ts';
import { isLines } from '../../registry/args/types/list/canonical.ts';
import { collapse } from '../../registry/wording/words.ts';
import { valueAt, type Json, type JsonObject } from '../../values/json.ts';
import { plainLine } from '../../whatsapp/plain-text.ts';
import type { Reader } from '../languages/reader.ts';

/**
 * Each list of a command by its name, on lines of its own. While the command waits for an answer, the
 * fact with the list's name says what stands beside each item. `shown` has labels where it has ids.
 */
export function listsInLines(
  reader: Reader,
  { record, definition }: View,
  shown: JsonObject,
  showFact: (value: Json) => string,
): ReadonlyMap<string, string> {
  const lists = new Map<string, string>();
  for (const [name, arg] of Object.entries(definition.args)) {
    const [lines, labelled] = [record.envelope.args[name], shown[name]];
    if (!isLines(lines) || !isLines(labelled)) continue;
    const facts = isAwaiting(record.state) ? record.challenge?.facts : undefined;
    const byItem = facts?.find(([fact]) => fact === name)?.[1];
    const texts = labelled.map((line, at) => {
      const fact = valueAt(byItem, [lines[at]?.item ?? '']) ?? null;
      const beside = fact === null ? '' : ` — ${collapse(showFact(fact))}`;
      return `• ${plainLine(showArg(arg, [line], reader.locale))}${beside}`;
    });
    lists.set(name, `\n${texts.join('\n')}\n`);
  }
  return lists;
}
