// What only the app's source can tell of a list: where a name ends, and whether a number is part of it.
import { isUncut, type Mention } from '../../registry/args/mentions.ts';
import type { ArgProblem, ListSpec } from '../../registry/args/spec.ts';
import { canonicalList } from '../../registry/args/types/list/canonical.ts';
import { oneOf } from '../../registry/args/types/list/quantity.ts';
import { readLines } from '../../registry/args/types/list/read.ts';
import { JOINERS } from '../../registry/args/types/list/vocabulary.ts';
import type { Command } from '../../registry/command.ts';
import type { JsonObject } from '../../values/json.ts';
import { conform } from '../command/request.ts';
import type { Work } from '../command/work.ts';
import { termsOf } from './candidates.ts';
import { seek, type Seeker } from './source.ts';

/** For one list. */
const MOST_SEARCHES = 100;

/** `conform` for what was just asked for, where a list of choices may still be text. */
export function conformAsked(
  work: Work,
  definition: Command,
  args: JsonObject,
  today?: string,
): JsonObject | undefined {
  const specs = Object.entries(definition.args);
  const uncut = specs.filter(([name, spec]) => isUncut(spec, args[name]));
  if (uncut.length === 0) return conform(work, definition, args, today);
  const others = Object.fromEntries(specs.filter((entry) => !uncut.includes(entry)));
  const rest = conform(work, { ...definition, args: others }, args, today);
  return (
    rest && { ...rest, ...Object.fromEntries(uncut.map(([name]) => [name, args[name] ?? null])) }
  );
}

/** `Salt & Vinegar Crisp` has the same terms as `salt and vinegar crisps`. */
function termsOfName(name: string): string[] {
  return termsOf(name.replace(/[&+]/g, ' and ')).map((term) =>
    JOINERS.has(term) ? 'and' : term.replace(/(?<=\p{L}{3})e?s?$/u, ''),
  );
}

/** A source may search loosely, so only a label with all of a name's words shows that it is one name. */
function hasName(label: string, name: string): boolean {
  const own = termsOfName(label);
  return termsOfName(name).every((term) => own.includes(term));
}

/** The lines of a list that is still text. `undefined` if the source has failed. */
export async function cutList(
  work: Work,
  seeker: Seeker,
  spec: ListSpec,
  { arg, given }: Mention,
): Promise<Mention[] | ArgProblem | undefined> {
  const writer = { language: seeker.language, phone: null, today: '2000-01-01' };
  const known = new Map<string, boolean>();
  // An answer can lead the reader on to further names.
  for (;;) {
    const wanted = new Set<string>();
    const read = readLines(spec, given, writer, (name) => {
      if (!known.has(name)) wanted.add(name);
      return known.get(name) ?? false;
    });
    if (wanted.size === 0) {
      if ('problem' in read) return read;
      const list = canonicalList(spec, read.lines);
      if ('problem' in list) return list;
      return read.lines.map(({ item, quantity }) => ({ arg, by: 'words', given: item, quantity }));
    }
    if (known.size + wanted.size > MOST_SEARCHES)
      return {
        problem: 'in_line',
        line: 1,
        typed: given,
        part: 'item',
        cause: { problem: 'unclear' },
      };
    for (const name of wanted) {
      const found = await seek(work, seeker, { arg, by: 'words', given: name });
      if (!found) return undefined;
      known.set(
        name,
        found.options.some(({ label }) => hasName(label, name)),
      );
    }
  }
}

/** The question for `3 musketeers`, once `musketeers` has turned out to be called "3 Musketeers". */
export function countInName(
  { args }: Command,
  mentions: readonly Mention[],
  at: number,
): ArgProblem | undefined {
  const { arg = '', match, given, quantity = 1 } = mentions[at] ?? {};
  const spec = args[arg];
  if (spec?.type !== 'list' || !match || Number(quantity) === 1) return undefined;
  const [own, typed] = [termsOf(match.label), termsOf(`${quantity} ${given}`)];
  if (own[0] !== typed[0] || own[1] !== typed[1]) return undefined;

  const readings = [oneOf(spec.quantity) ?? '1', quantity].flatMap((count) => {
    const lines = mentions.flatMap((line, place) =>
      line.arg === arg
        ? [
            {
              item: line.match?.label ?? line.given,
              quantity: place === at ? count : (line.quantity ?? 1),
            },
          ]
        : [],
    );
    const list = canonicalList(spec, lines);
    return 'value' in list ? [list.value] : [];
  });
  return { problem: 'ambiguous', readings };
}
