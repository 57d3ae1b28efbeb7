// What a source gave, made safe to show, and which of it some words mean.
import type { Mention } from '../../registry/args/mentions.ts';
import { isChoiceId, LONGEST_ID } from '../../registry/args/types/choice.ts';
import { collapse, fold, trimPunctuation } from '../../registry/wording/words.ts';
import { storableText } from '../../values/json.ts';
import { plainLabel } from '../../whatsapp/plain-text.ts';
import { shorten } from '../../whatsapp/reply.ts';

export const MOST_CANDIDATES = 50;
const LONGEST_LABEL = 120;
/** As long as a row's description may be. */
const LONGEST_DESCRIPTION = 72;

export type Option = { readonly id: string; readonly label: string; readonly description?: string };

export type Found = {
  /** No two have one id or one label. */
  readonly options: readonly Option[];
  /** The source has more than these. */
  readonly hasMore: boolean;
};

function oneLine(text: string, limit: number): string {
  return shorten(collapse(storableText(plainLabel(text.slice(0, 10 * limit)))), limit);
}

const comparable = (text: string): string => trimPunctuation(fold(oneLine(text, 1000)));

/** Throws unless a source has returned a `Candidate`. */
export function optionOf(candidate: unknown): Option {
  const { id: given, label, description } = (candidate ?? {}) as Partial<Record<string, unknown>>;
  const id = typeof given === 'bigint' || Number.isSafeInteger(given) ? String(given) : given;
  if (!isChoiceId(id))
    throw new TypeError(`A candidate's id is a whole number, or 1 to ${LONGEST_ID} characters`);
  const shown = typeof label === 'string' ? oneLine(label, LONGEST_LABEL) : '';
  if (fold(shown) === '') throw new TypeError('A candidate needs a label, which is some text');
  if (typeof (description ?? '') !== 'string')
    throw new TypeError("A candidate's description is text");
  const detail = oneLine((description as string | null) ?? '', LONGEST_DESCRIPTION);
  return detail === '' ? { id, label: shown } : { id, label: shown, description: detail };
}

/** A prompt shows only the label, and must tell two people called John Smith apart. */
function toldApart(options: readonly Option[], change: (option: Option) => Option): Option[] {
  const labels = options.map(({ label }) => comparable(label));
  const isShared = (at: number): boolean =>
    labels.some((label, other) => other !== at && label === labels[at]);
  return options.map((option, at) => (isShared(at) ? change(option) : option));
}

/** Throws unless a source has returned an array of them. */
export function foundIn(candidates: unknown): Found {
  if (!Array.isArray(candidates)) throw new TypeError('search must return an array of candidates');
  const distinct = candidates
    .slice(0, MOST_CANDIDATES)
    .map(optionOf)
    .filter((option, at, all) => all.findIndex(({ id }) => id === option.id) === at);
  const described = toldApart(distinct, ({ id, label, description }) => ({
    id,
    label: description ? `${label} (${description})` : `${label} (${oneLine(id, LONGEST_ID)})`,
  }));
  const options = toldApart(described, ({ id, label }) => ({
    id,
    label: `${label} (${oneLine(id, LONGEST_ID)})`,
  }));
  return { options, hasMore: candidates.length > MOST_CANDIDATES };
}

/** The one whose label these words are. */
export function labelledAs({ options }: Found, words: string): Option | undefined {
  const typed = comparable(words);
  return options.find(({ label }) => comparable(label) === typed);
}

/**
 * The only candidate, or else the one whose label was typed: "Aspirin" could not be asked for at all
 * beside "Aspirin Plus". Only a label that was typed, and that has no rival, is beyond doubt.
 */
export function matchIn(found: Found, words: string): Mention['match'] {
  const { options, hasMore } = found;
  const exact = labelledAs(found, words);
  const only = options.length === 1 && !hasMore ? options[0] : undefined;
  const option = exact ?? only;
  return option && { id: option.id, label: option.label, isLoose: exact !== only };
}

/** Letters and digits part, so that `500 mg` is found in `500mg`. */
export function termsOf(text: string): string[] {
  return fold(text).match(/\d+(?:[.,]\d+)*|[\p{L}\p{M}]+/gu) ?? [];
}

/** Those that have all of these words. A word may be cut short, but 50 is not 500. */
export function narrowed({ options, hasMore }: Found, words: string): Found {
  const wanted = termsOf(words);
  const hasAll = ({ label, description = '' }: Option): boolean => {
    const own = termsOf(`${label} ${description}`);
    return wanted.every((term) =>
      own.some((each) => (/^\d/.test(term) ? each === term : each.startsWith(term))),
    );
  };
  return { options: wanted.length > 0 ? options.filter(hasAll) : [], hasMore };
}
