// Signs that a sentence speaks of an action and does not ask for it.
import { hasClock } from '../../../registry/args/spec.ts';
import type { Command } from '../../../registry/command.ts';
import { CORE_LANGUAGES, isCore, type Language } from '../../../values/language.ts';
import { CUE_PATTERNS, CUES, type Cue } from './cue-patterns.ts';
import { PAUSE, plainWords } from './plain-words.ts';
import { sentencesOf } from './sentences.ts';

interface Found {
  readonly cue: Cue;
  readonly words: string;
}

/** Only its accent tells `envié` from `envíe`, so this cue is looked for before folding. */
const SPANISH_PAST = /^(?:yo )?(?:l[eoa]s? )?(?!café|aquí)(\p{L}{3,}[éíó])\s/iu;

/** A refusal counts in any language, since a sentence's language may be mistaken. */
function cuesIn(
  text: string,
  languages: readonly Language[],
  ignored: readonly string[] = [],
): Found[] {
  const clauses = ignored.reduce(
    (rest, words) => rest.replaceAll(` ${words} `, ` ${PAUSE} `),
    ` ${[PAUSE, ...plainWords(text), PAUSE].join(' ')} `,
  );
  const found = CUES.flatMap((cue) =>
    (cue === 'refusal' ? CORE_LANGUAGES : languages.filter(isCore))
      .flatMap((language) => clauses.match(CUE_PATTERNS[language][cue]) ?? [])
      .map((words) => ({ cue, words })),
  );
  const past = languages.includes('es') && SPANISH_PAST.exec(text)?.[1];
  return past ? [...found, { cue: 'report', words: past.toLowerCase() }] : found;
}

const known = new WeakMap<Command, ReadonlySet<string>>();
const nameOf = ({ cue, words }: Found): string => `${cue} ${words}`;

function ownCues(command: Command): ReadonlySet<string> {
  const own =
    known.get(command) ??
    new Set(sentencesOf(command).flatMap(({ text }) => cuesIn(text, CORE_LANGUAGES).map(nameOf)));
  known.set(command, own);
  return own;
}

/** `no rush` and `urgent: no` give a boolean its value, and refuse nothing. */
function waysToSayNo({ args }: Command): string[] {
  const ways = Object.entries(args).flatMap(([name, arg]) => {
    if (arg.type !== 'boolean') return [];
    const names = [name, ...Object.values(arg.label ?? {})];
    return [
      ...arg.aliases.flatMap(([words, value]) => (!value && words.includes(' ') ? [words] : [])),
      ...names.flatMap((each) => [`${each}: no.`, `${each}: nao.`]),
    ];
  });
  return ways.map((words) => plainWords(words).join(' '));
}

/**
 * Why this text should not start this mutation, if there is a reason. A cue that the command's own
 * sentences have is none: `cancel` asks for a cancellation, and `did not arrive` for a complaint.
 */
export function cueAgainst(
  command: Command,
  text: string,
  languages: readonly Language[],
): Cue | undefined {
  if (command.class === 'I0') return undefined;
  const takesDate = Object.values(command.args).some((arg) => arg.type === 'date' || hasClock(arg));
  return cuesIn(text, languages, waysToSayNo(command)).find(
    (found) => !(found.cue === 'deferral' && takesDate) && !ownCues(command).has(nameOf(found)),
  )?.cue;
}
