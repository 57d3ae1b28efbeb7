import type { View } from '../../../engine/command/outcome.ts';
import { tookEffect } from '../../../protocol/lifecycle.ts';
import type { Command, Text } from '../../../registry/command.ts';
import { extend } from '../../../values/extend.ts';
import { valueAt, type Json, type JsonObject } from '../../../values/json.ts';
import { own } from '../../../values/own.ts';
import type { Reader } from '../../languages/reader.ts';
import { shownArgs, showText, spellOut, type Page } from '../show.ts';
import { say } from '../text.ts';
import { withoutResult } from './without-result.ts';

/** The registry's words for a reason, or ours, or else the code itself made readable. */
export function reasonText(
  reader: Reader,
  definition: Command,
  reason: string,
  values: JsonObject & { result: Json },
): string {
  const declared = own(definition.refusals, reason);
  if (declared) return showText(reader, definition, declared, values);
  const wait = reader.duration(Number(valueAt(values.result, ['wait_ms']) ?? 0));
  const text = own<string>(reader.words.reason, reason) ?? reader.words.command.refusedWith;
  return say(text, { wait, reason: reason.replaceAll('_', ' ') });
}

function replyWithoutResult(reader: Reader, { reply }: Command): Text | undefined {
  const template = withoutResult(reader.pick(reply) ?? '');
  return template ? { [reader.language]: template } : undefined;
}

export function successText(
  reader: Reader,
  definition: Command,
  args: JsonObject,
  values: JsonObject,
  page?: Page,
): string {
  const lacksAnswer = definition.class === 'I3' && values.result === null;
  const text = lacksAnswer ? replyWithoutResult(reader, definition) : definition.reply;
  return text
    ? showText(reader, definition, text, extend(args, values), page)
    : spellOut(reader, definition, args);
}

/** IDS IX.C: a command in a sentence or two, the same on every replay. */
export function summaryOf(reader: Reader, { record, definition }: View, page?: Page): string {
  const { state, reason, result, id: command_id } = record;
  if (record.erased_at) return reader.pick(definition.summary) ?? definition.id;
  const args = shownArgs(record);
  if (tookEffect(state)) return successText(reader, definition, args, { result, command_id }, page);
  const asked = spellOut(reader, definition, args);
  if (reason === null || state === 'discarded') return asked;
  return `${asked}\n${reasonText(reader, definition, reason, { ...args, result, command_id })}`;
}
