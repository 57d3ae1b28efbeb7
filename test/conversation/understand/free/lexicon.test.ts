import { expect, test } from '@jest/globals';
import { Lexicon } from '../../../../src/conversation/understand/free/classifier/lexicon.ts';

test("an example's verb shows its language, though it is a small word of another", () => {
  const lexicon = new Lexicon();
  lexicon.add(['me', 've', 'um'], 'pt-BR', 0);
  lexicon.add(['me', 'das', 'un'], 'es', 0);

  expect(lexicon.languages(['me', 've', 'de'])).toEqual(['pt-BR']);
  expect(lexicon.languages(['me', 'das', 'de'])).toContain('es');
});
