// The texts of built-in commands, by the keys under which a language file gives them.
import type { Translated } from '../../values/language.ts';
import type { Command, Text } from '../command.ts';
import { ON_RECORD_WORDS } from './on-record.ts';

type Keyed = readonly [path: readonly string[], text: Text];

export function phrasesPath({ action }: Command): string[] {
  return ['built_ins', action, 'phrases'];
}

/** Arguments and facts go by their names alone, which mean the same in every built-in command. */
export function textsOf(command: Command): Keyed[] {
  const own = (...path: string[]): string[] => ['built_ins', command.action, ...path];
  const each = <T>(map: Readonly<Record<string, T>>): [string, T][] => Object.entries(map);
  const all: (readonly [string[], Text | undefined])[] = [
    [own('summary'), command.summary],
    [own('reply'), command.reply],
    ...each(command.lists).map(([name, { empty }]) => [own('empty', name), empty] as const),
    ...each(command.refusals).map(([name, text]) => [own('refusals', name), text] as const),
    ...each(command.facts).map(([name, text]): [string[], Text] => [['facts', name], text]),
    ...each<Text>(command.facts.on_record ? ON_RECORD_WORDS : {}).map(
      ([name, text]): [string[], Text] => [['on_record', name], text],
    ),
    ...each(command.args).flatMap(([name, arg]): [string[], Text | undefined][] => [
      [['arguments', name, 'label'], arg.label],
      [['arguments', name, 'ask'], arg.ask],
      ...each(arg.type === 'enum' ? arg.labels : {}).map(([value, text]): [string[], Text] => [
        ['arguments', name, 'labels', value],
        text,
      ]),
    ]),
  ];
  // A text that is given once for all languages, such as a language's name, is not to be translated.
  return all.filter((keyed): keyed is [string[], Text] => Object.keys(keyed[1] ?? {}).length > 1);
}

const keys = new WeakMap<Translated<unknown>, string>();

/** Translations stay out of the command itself, whose digest binds its open prompts. */
export function rememberKeys(command: Command): void {
  keys.set(command.phrases, phrasesPath(command).join('.'));
  for (const [path, text] of textsOf(command)) keys.set(text, path.join('.'));
}

/** `undefined` for a text of the registry's own. */
export function keyOf(translated: Translated<unknown>): string | undefined {
  return keys.get(translated);
}
