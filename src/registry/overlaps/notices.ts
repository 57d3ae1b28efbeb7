// Tells of phrases of different commands that match the same text, with such a text.
import { fittingAttempts, hasMorePlainWords, isWhole } from '../matching/attempt.ts';
import { splitMessage } from '../matching/message.ts';
import type { Registry } from '../registry.ts';
import { sharedTexts, WRITERS, type OwnedPhrase, type SharedText } from './shared-texts.ts';

export interface Overlap {
  readonly code: 'phrases_overlap';
  readonly about: string;
  readonly message: string;
}

const MOST_OVERLAPS = 50;

/** What chat does with the text, by the matcher's own rules. `undefined` if one phrase fails it. */
function winnerOf({ text, phrases }: SharedText): OwnedPhrase | 'neither' | undefined {
  for (const writer of WRITERS) {
    const message = splitMessage(text, writer);
    const [a, b] = phrases.map(({ steps }) => fittingAttempts(steps, message).find(isWhole));
    if (!a || !b) continue;
    if (hasMorePlainWords(a, b)) return phrases[0];
    return hasMorePlainWords(b, a) ? phrases[1] : 'neither';
  }
  return undefined;
}

function nameOf({ command }: OwnedPhrase): string {
  return command.builtIn ? `the built-in ${command.action}` : command.id;
}

function overlapOf(shared: SharedText): Overlap | undefined {
  // The built-in commands come last.
  const [own, other] = shared.phrases;
  const winner = own.command.builtIn ? undefined : winnerOf(shared);
  // To be more exact than a built-in phrase is no mistake.
  if (!winner || (winner === own && other.command.builtIn)) return undefined;
  const outcome =
    winner === 'neither'
      ? 'so its sender gets a question. Reword one of them'
      : `which goes to ${nameOf(winner)}, since its phrase has more plain words. Reword one of them if that is not meant`;
  return {
    code: 'phrases_overlap',
    about: own.command.id,
    message: `its phrase "${own.source}" and "${other.source}" of ${nameOf(other)} both match "${shared.text}", ${outcome}`,
  };
}

function findOverlaps({ commands }: Registry): Overlap[] {
  const found = new Map<string, Overlap>();
  for (const shared of sharedTexts([...commands.values()])) {
    if (shared === 'cut_short' || found.size === MOST_OVERLAPS) {
      const message = 'not all phrases were compared, so more of them may match the same text';
      return [...found.values(), { code: 'phrases_overlap', about: 'registry', message }];
    }
    const pair = shared.phrases.map(({ command }) => command.id).join();
    const overlap = found.get(pair) ?? overlapOf(shared);
    if (overlap) found.set(pair, overlap);
  }
  return [...found.values()];
}

const known = new WeakMap<Registry, readonly Overlap[]>();

/** For a registry whose overlaps a thread has found. */
export function rememberOverlaps(registry: Registry, overlaps: readonly Overlap[]): void {
  known.set(registry, overlaps);
}

/** At most one for each pair of commands. */
export function phraseOverlaps(registry: Registry): readonly Overlap[] {
  const overlaps = known.get(registry) ?? findOverlaps(registry);
  known.set(registry, overlaps);
  return overlaps;
}
