// A reply for an effect that took place with no answer from its provider, as when an admin resolved it.
import { placeholdersIn } from '../../../values/template.ts';

const SENTENCES = new Intl.Segmenter('en', { granularity: 'sentence' });

const isOfResult = (path: string): boolean => path.split('.')[0] === 'result';

/**
 * The template without its sentences about the result. `undefined` if that may lose what was done: if
 * one of them is the first or also names an argument, or if the rest names nothing, as "Thanks!" does.
 */
export function withoutResult(template: string): string | undefined {
  let kept = '';
  for (const { segment } of SENTENCES.segment(template)) {
    const paths = placeholdersIn(segment);
    if (!paths.some(isOfResult)) kept += segment;
    else if (kept.trim() === '' || !paths.every(isOfResult)) return undefined;
    else if (segment.endsWith('\n') && !kept.endsWith('\n')) kept = `${kept.trimEnd()}\n`;
  }
  if (kept === template) return template;
  return placeholdersIn(kept).length > 0 ? kept.trimEnd() : undefined;
}
