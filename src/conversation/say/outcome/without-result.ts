// A reply for an effect that took place with no answer from its provider, as when an admin resolved it.
import { placeholdersIn } from '../../../values/template.ts';

const SENTENCES = new Intl.Segmenter('en', { granularity: 'sentence' });

const isOfResult = (path: string): boolean => path.split('.')[0] === 'result';

/**
 * The template without its sentences about the result. `undefined` if that would lose more: its first
 * sentence, which says what was done, or one that also names an argument.
 */
export function withoutResult(template: string): string | undefined {
  let kept = '';
  for (const { segment } of SENTENCES.segment(template)) {
    const paths = placeholdersIn(segment);
    if (!paths.some(isOfResult)) kept += segment;
    else if (kept.trim() === '' || !paths.every(isOfResult)) return undefined;
    else if (segment.endsWith('\n') && !kept.endsWith('\n')) kept = `${kept.trimEnd()}\n`;
  }
  return kept === template ? template : kept.trimEnd();
}
