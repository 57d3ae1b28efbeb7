// Puts a command, and what it returned, into a reader's words.
import { wasRefusedEarly } from '../../engine/command/history/story.ts';
import type { Standing, View } from '../../engine/command/outcome.ts';
import type { CommandRecord } from '../../engine/command/record.ts';
import { isAwaiting } from '../../protocol/lifecycle.ts';
import { fileLocale } from '../../registry/args/locale.ts';
import { labelled } from '../../registry/args/mentions.ts';
import { showInstant, type InstantPart } from '../../registry/args/show-instant.ts';
import { showArg, showMoney, showQuantity } from '../../registry/args/show.ts';
import { hasList, type ArgValue } from '../../registry/args/spec.ts';
import { isLines } from '../../registry/args/types/list/canonical.ts';
import type { Arg, Command, ResultList, Text } from '../../registry/command.ts';
import { isSpared } from '../../registry/compile/step-up.ts';
import { onRecordText } from '../../registry/languages/on-record.ts';
import type { Phrase } from '../../registry/wording/phrase.ts';
import { collapse } from '../../registry/wording/words.ts';
import { isList, isObject, type Json, type JsonObject } from '../../values/json.ts';
import { isMoney } from '../../values/money.ts';
import { own } from '../../values/own.ts';
import { fill, lookUp, plainText } from '../../values/template.ts';
import { localTimestamp, parseInstant } from '../../values/time-zone.ts';
import { MINUTE } from '../../values/time.ts';
import { hasLines, laidOut, plainLine, plainValue } from '../../whatsapp/plain-text.ts';
import { shorten } from '../../whatsapp/reply.ts';
import type { Reader } from '../languages/reader.ts';
import { listsInLines } from './list-lines.ts';
import { lines, say } from './text.ts';

const MISSING = '—';

/** A command's arguments as people see them, with a label for the id of each choice. */
export function shownArgs({ envelope, labels }: CommandRecord): JsonObject {
  return labelled(envelope.args, labels);
}

function slotsOf({ parts }: Phrase): string[] {
  return parts.flatMap((part) => ('slot' in part ? [part.slot] : []));
}

/** What makes a value's text fit for its place in a reply. */
type Fitting = (text: string) => string;

function showValue(reader: Reader, value: Json | undefined, fit: Fitting = plainLine): string {
  if (value === undefined || value === null) return MISSING;
  if (isMoney(value)) return showMoney(value, reader.locale);
  if (isList(value)) return value.map((item) => showValue(reader, item, fit)).join(', ');
  const isTranslated = isObject(value) && reader.isByLanguage(Object.keys(value));
  return isTranslated ? showValue(reader, reader.pick<Json>(value), fit) : fit(plainText(value));
}

/** What a text's placeholders are shown by. */
type Declared = Pick<Command, 'args' | 'lists'>;

/**
 * Among right-to-left words, `12-34` would be displayed as `34-12` and `+55` as `55+`. An invisible
 * mark before them prevents that. It is dropped from whatever people send back.
 */
function inOrder({ locale }: Reader, shown: string): string {
  const isAtRisk =
    fileLocale(locale)?.isRightToLeft && /^(?![A-Z])(?=.*\d)(?!\d+$)[ -~]+$/i.test(shown);
  return isAtRisk ? `\u200e${shown}` : shown;
}

function showArgument(
  reader: Reader,
  { args }: Declared,
  name: string,
  value: Json | undefined,
  fit?: Fitting,
): string {
  const arg = own(args, name);
  if (!arg || value === null || value === undefined)
    return inOrder(reader, showValue(reader, value, fit));
  const label = arg.type === 'enum' ? own(arg.labels, plainText(value)) : undefined;
  const shown = label && reader.fromFile(label);
  return inOrder(
    reader,
    plainLine(shown ?? showArg(arg, value as ArgValue, reader.locale, reader.timeZone)),
  );
}

/** The part of one list that a reply shows. */
export interface Page {
  /** The list's placeholder, such as `result.orders`. */
  readonly path: string;
  readonly items: readonly Json[];
}

/** How the list that a placeholder names is shown, if the command says. */
export function listAt({ lists }: Declared, path: string): ResultList | undefined {
  const name = path.split('.').at(-1) ?? '';
  return own(lists, name);
}

/** `{result.ready_at.time}`: a part of any instant, as the tenant's clocks show it. */
function showMomentAt(
  { locale, timeZone }: Reader,
  values: JsonObject,
  path: string,
): string | undefined {
  const [, owner = '', part] = /^(.+)\.(datetime|date|time|local)$/.exec(path) ?? [];
  const instant = part === undefined ? undefined : parseInstant(lookUp(values, owner));
  if (instant === undefined) return undefined;
  if (part === 'local') return localTimestamp(timeZone, instant);
  return showInstant(instant, locale, timeZone, part as InstantPart);
}

/** The lines of a list argument with both of their parts as they are shown. Any other list as it is. */
function inWords(reader: Reader, arg: Arg | undefined, value: readonly Json[]): readonly Json[] {
  if (arg?.type !== 'list' || !isLines(value)) return value;
  return value.map(({ item, quantity }) => ({
    item: showArg(arg.of, item, reader.locale),
    quantity: showQuantity(arg, quantity, reader.locale),
  }));
}

/** An app lays a value out itself where that is the whole text, or is several lines in a place of their own. */
function fittingAt(template: string, path: string, at: number): Fitting {
  const [before, after] = [template.slice(0, at), template.slice(at + path.length + 2)];
  if (path.startsWith('result') && (before + after).trim() === '') return laidOut;
  const hasOwnLine = /(?:^|\n) *$/.test(before) && /^ *(?:\n|$)/.test(after);
  return (text) => (hasOwnLine && hasLines(text) ? laidOut(text) : plainValue(text));
}

/** Fills one of a command's texts with its arguments and `result`. */
export function showText(
  reader: Reader,
  definition: Declared,
  text: Text,
  values: JsonObject,
  page?: Page,
): string {
  const template = reader.pick(text) ?? '';
  return fill(template, (path, at) => {
    const moment = showMomentAt(reader, values, path);
    if (moment !== undefined) return moment;
    const value = path === page?.path ? page.items : lookUp(values, path);
    const list = listAt(definition, path);
    if (!list || !isList(value))
      return showArgument(reader, definition, path, value, fittingAt(template, path, at));
    if (value.length === 0) return reader.pick(list.empty) ?? MISSING;
    return inWords(reader, definition.args[path], value)
      .map((item) => showItem(reader, definition, list.item, values, item))
      .join('\n');
  });
}

/** Fills a text about one item of a list. */
export function showItem(
  reader: Reader,
  definition: Declared,
  text: Text,
  values: JsonObject,
  item: Json,
): string {
  // With no lists of its own, an item cannot name the list that it is in and so never end.
  const { item: shadowed, ...args } = definition.args;
  return showText(reader, { ...definition, args, lists: {} }, text, { ...values, item });
}

/** How to type a command: `pay <amount> to <supplier>`. */
export function usageOf(
  reader: Reader,
  definition: Command,
  phrase = reader.pick(definition.phrases)?.[0],
): string {
  const label = (name: string): string => reader.pick(definition.args[name]?.label) ?? name;
  return phrase ? fill(phrase.source, (name) => `<${label(name)}>`) : definition.id;
}

/** A command as one would type it, with every argument: what is confirmed is never left out. */
export function spellOut(
  reader: Reader,
  definition: Command,
  args: JsonObject,
  shown?: ReadonlyMap<string, string>,
): string {
  const given = Object.keys(definition.args).filter((name) => (args[name] ?? null) !== null);
  const [phrase] = (reader.pick(definition.phrases) ?? [])
    .filter((each) => slotsOf(each).every((slot) => given.includes(slot)))
    .sort((a, b) => slotsOf(b).length - slotsOf(a).length);
  const show = (name: string): string =>
    shown?.get(name) ?? showArgument(reader, definition, name, args[name]);
  const rest = given.filter((name) => !phrase || !slotsOf(phrase).includes(name));
  const start = phrase
    ? fill(phrase.source, show)
    : (reader.pick(definition.summary) ?? definition.id);
  return [
    start,
    ...rest.map((name) => `${reader.pick(definition.args[name]?.label) ?? name}: ${show(name)}`),
  ].join(', ');
}

/** The word for how a command stands, which may be finer than its state. */
export function stateWord({ words }: Reader, record: CommandRecord, state = record.state): string {
  if (wasRefusedEarly(record)) return words.state.refused;
  return words.state[state === 'executed' && record.reason === 'cancelled' ? 'cancelled' : state];
}

/** The command's own state and id, and then where its story stands if that is elsewhere. */
export function headline(
  reader: Reader,
  { record, story }: View & Pick<Standing, 'story'>,
): string {
  const first = `*${stateWord(reader, record)}* · ${record.id}`;
  if (!story) return first;
  const { record: current } = story.current;
  const now = `${first} → *${stateWord(reader, current, story.state)}*`;
  if (current.id !== record.id) return `${now} · ${current.id}`;
  return story.state === record.state ? first : now;
}

/** An instant with seconds is left as it is, since the prompt must show all that is confirmed. */
function showFact(reader: Reader, value: Json): string {
  const instant = parseInstant(value);
  return instant !== undefined && instant % MINUTE === 0
    ? showInstant(instant, reader.locale, reader.timeZone)
    : showValue(reader, value);
}

/** One line each. A name that starts with `_` is bound to the confirmation, but not shown. */
function showFacts(reader: Reader, { record, definition }: View): string {
  const shown = (record.challenge?.facts ?? []).filter(
    ([name]) => !name.startsWith('_') && definition.args[name]?.type !== 'list',
  );
  const labelOf = (name: string): string =>
    (Object.hasOwn(definition.facts, name) && reader.pick(definition.facts[name])) ||
    plainLine(name);
  const when = definition.stepUp?.when;
  const lineOf = (name: string, value: Json): string => {
    // A flag that asks for the step-up is told by its label, and only when it is raised.
    const isFlag = when?.fact === name && when.over === undefined;
    if (isFlag && isSpared(when, value)) return '';
    if (isFlag && value === true) return labelOf(name);
    const worded = definition.builtIn ? reader.pick(onRecordText(value)) : undefined;
    return `${labelOf(name)}: ${worded ?? (inOrder(reader, showFact(reader, value)) || MISSING)}`;
  };
  return lines(...shown.map(([name, value]) => collapse(lineOf(name, value))));
}

export function noteOf(
  { words }: Reader,
  { envelope: { note } }: CommandRecord,
  limit?: number,
): string {
  if (note === null) return '';
  return say(words.command.note, { note: limit === undefined ? note : shorten(note, limit) });
}

/** A list breaks the phrase, and has a line for each item. */
function spellOutInLines(reader: Reader, view: View): string {
  const { record, definition } = view;
  const args = shownArgs(record);
  if (!hasList(definition)) return spellOut(reader, definition, args);
  const lists = listsInLines(reader, view, args, (fact) => showFact(reader, fact));
  return spellOut(reader, definition, args, lists)
    .replace(/ ?\n,? ?/g, '\n')
    .trim();
}

export function withFactsAndNote(reader: Reader, view: View): string {
  const { record } = view;
  return lines(
    spellOutInLines(reader, view),
    isAwaiting(record.state) && showFacts(reader, view),
    noteOf(reader, record),
  );
}
