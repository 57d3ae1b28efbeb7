// The commands as WhatsApp's own menu lists them, and the way back from what that menu sends.
import { inLanguage, type Language } from '../../values/language.ts';
import { fill } from '../../values/template.ts';
import { shorten } from '../../whatsapp/reply.ts';
import type { Command } from '../command.ts';
import type { Registry } from '../registry.ts';
import type { Phrase } from './phrase.ts';
import { collapse, fold } from './words.ts';

export interface Menu {
  readonly commands: readonly { readonly name: string; readonly hint: string }[];
  readonly iceBreakers: readonly string[];
  readonly leftOut: readonly { readonly command: string; readonly why: string }[];
}

const MOST_COMMANDS = 30;
const MOST_ICE_BREAKERS = 4;
const LONGEST_HINT = 256;
const LONGEST_ICE_BREAKER = 80;
const NAME = /^[\p{L}\p{M}\p{N}_]{1,32}$/u;
const EMOJI = /[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{Regional_Indicator}]|\ufe0f|\u20e3/gu;
/** The other built-in words answer a message, or name a command. */
const BUILT_INS = ['onceward.help', 'onceward.pending', 'onceward.history'];

/** The plain words before a phrase's first slot. */
function openingOf({ parts }: Phrase): string[] {
  const end = parts.findIndex((part) => 'slot' in part);
  return parts
    .slice(0, end < 0 ? undefined : end)
    .flatMap((part) => ('word' in part ? part.word : []));
}

/** A name is those words with `_` between them, so the rest is typed as in the phrase. */
function nameOf(phrase: Phrase): string {
  return openingOf(phrase).join('_').normalize('NFC');
}

function withoutEmoji(text: string): string {
  return collapse(text.replace(EMOJI, ''));
}

function hintOf(command: Command, phrase: Phrase, language: Language): string {
  const label = (arg: string): string =>
    inLanguage(command.args[arg]?.label ?? {}, language) ?? arg;
  const at = phrase.source.indexOf('{');
  const rest = at < 0 ? '' : `: ${fill(phrase.source.slice(at), (arg) => `<${label(arg)}>`)}`;
  return (
    withoutEmoji(inLanguage(command.summary, language) ?? '') + withoutEmoji(rest) || command.id
  );
}

export function menuOf(
  registry: Registry,
  language: Language,
  mayUse: (command: Command) => boolean,
): Menu {
  const all = [...registry.commands.values()];
  const listed = [
    ...all.filter(({ builtIn }) => !builtIn),
    ...BUILT_INS.flatMap((id) => registry.commands.get(id) ?? []),
  ];
  const hints = new Map<string, string[]>();
  const iceBreakers = new Set<string>();
  const leftOut: Menu['leftOut'][number][] = [];
  for (const command of listed) {
    const phrases = inLanguage(command.phrases, language) ?? [];
    if (phrases.length === 0 || !mayUse(command)) continue;
    const phrase = phrases.find((each) => NAME.test(nameOf(each)));
    const name = phrase ? nameOf(phrase) : '';
    if (!phrase || (!hints.has(name) && hints.size === MOST_COMMANDS)) {
      const why = phrase
        ? `the menu holds ${MOST_COMMANDS} commands`
        : 'no phrase begins with plain words of at most 32 letters and digits';
      leftOut.push({ command: command.id, why });
      continue;
    }
    hints.set(name, [...(hints.get(name) ?? []), hintOf(command, phrase, language)]);
    // One tap sends it, so it must be whole and change nothing. A new chat has no history.
    const isOpener = command.class === 'I0' && (!command.builtIn || command.action === 'help');
    const whole = phrases.find(
      ({ source }) => !source.includes('{') && withoutEmoji(source) === source,
    );
    if (isOpener && whole && whole.source.length <= LONGEST_ICE_BREAKER)
      iceBreakers.add(whole.source);
  }
  return {
    commands: Array.from(hints, ([name, each]) => ({
      name,
      hint: shorten(each.join(' / '), LONGEST_HINT),
    })),
    iceBreakers: [...iceBreakers].slice(0, MOST_ICE_BREAKERS),
    leftOut,
  };
}

/** `/order_status 7` as `order status 7`. A phrase that itself begins with such a word wins. */
export function withoutMenuName({ commands }: Registry, message: string): string {
  const [typed, name] = /^\/([\p{L}\p{M}\p{N}]+_[\p{L}\p{M}\p{N}_]+)(?!\S)/u.exec(message) ?? [];
  if (typed === undefined || name === undefined) return message;
  const wanted = fold(name);
  const openings = [...commands.values()]
    .flatMap(({ phrases }) => Object.values(phrases).flat())
    .map(openingOf);
  if (openings.some(([first]) => first === wanted)) return message;
  const words = openings.find((each) => each.join('_') === wanted);
  return words ? words.join(' ') + message.slice(typed.length) : message;
}
