import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { startingFile } from '../../../conversation/languages/files/starting-file.ts';
import { TAG_ADVICE } from '../../../registry/languages/file.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { BUILT_IN_LANGUAGES, LANGUAGE_TAG } from '../../../values/language.ts';
import { folderOf } from './live.ts';

const isBuiltIn = (tag: string): boolean => BUILT_IN_LANGUAGES.some((each) => each === tag);

export function language(
  tag: string,
  given: string | undefined,
  { from = isBuiltIn(tag) ? tag : 'en' }: { readonly from?: string },
): void {
  if (!LANGUAGE_TAG.test(tag)) throw new ExplainedError(`"${tag}" is no tag; ${TAG_ADVICE}.`);
  if (!isBuiltIn(from))
    throw new ExplainedError(`--from takes one of ${BUILT_IN_LANGUAGES.join(', ')}.`);
  const folder = folderOf(given);
  if (!existsSync(folder)) throw new ExplainedError(`There is no registry folder at ${folder}.`);
  const file = join(folder, 'languages', `${tag}.yaml`);
  if (existsSync(file))
    throw new ExplainedError(`${file} exists already. Edit it, or remove it first.`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, startingFile(tag, from));
  console.log(`Wrote ${file}. Edit its texts, then run onceward registry check.`);
}
