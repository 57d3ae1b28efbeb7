import { readFileSync } from 'node:fs';

export const pageOf = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

/** The code blocks of a page, in order. */
export const blocksOf = (path) =>
  [...pageOf(path).matchAll(/^ *```(\w+)\n([^]*?)^ *```/gm)].map(([, language, code]) => ({
    language,
    code,
  }));

export const example = (page, language, index = 0) =>
  blocksOf(`docs/${page}`).filter((block) => block.language === language)[index].code;

/** A chat without what differs from one run to the next. */
export const general = (transcript) =>
  transcript
    .replace(/C-\w{12}/g, 'C-…')
    .replace(/confirm \d+/g, 'confirm …')
    .trim();
