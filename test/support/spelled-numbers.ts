// Writes numbers below a billion in words. It shares nothing with the product's reader.
import type { Language } from '../../src/values/language.ts';

const WORDS = {
  en: [
    '- one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen',
    '- - twenty thirty forty fifty sixty seventy eighty ninety',
    '',
  ],
  'pt-BR': [
    '- um dois três quatro cinco seis sete oito nove dez onze doze treze quatorze quinze dezesseis dezessete dezoito dezenove',
    '- - vinte trinta quarenta cinquenta sessenta setenta oitenta noventa',
    '- cento duzentos trezentos quatrocentos quinhentos seiscentos setecentos oitocentos novecentos',
  ],
  es: [
    '- un dos tres cuatro cinco seis siete ocho nueve diez once doce trece catorce quince dieciséis diecisiete dieciocho diecinueve veinte veintiún veintidós veintitrés veinticuatro veinticinco veintiséis veintisiete veintiocho veintinueve',
    '- - - treinta cuarenta cincuenta sesenta setenta ochenta noventa',
    '- ciento doscientos trescientos cuatrocientos quinientos seiscientos setecientos ochocientos novecientos',
  ],
};

const GRAMMAR = {
  en: {
    tens: '-',
    hundreds: ' and ',
    hundred: 'a hundred',
    thousand: 'thousand',
    million: ['million', 'million'],
  },
  'pt-BR': {
    tens: ' e ',
    hundreds: ' e ',
    hundred: 'cem',
    thousand: 'mil',
    million: ['milhão', 'milhões'],
  },
  es: {
    tens: ' y ',
    hundreds: ' ',
    hundred: 'cien',
    thousand: 'mil',
    million: ['millón', 'millones'],
  },
};

export function inWords(whole: number, language: Language): string {
  const [units = [], tens = [], hundreds = []] = WORDS[language].map((list) => list.split(' '));
  const grammar = GRAMMAR[language];
  const joined = (head: string | undefined, rest: number, link: string): string =>
    rest === 0 ? `${head}` : `${head}${link}${inWords(rest, language).replace(/^a /, 'one ')}`;
  const count = (size: number): number => Math.floor(whole / size);

  if (whole >= 1e6) {
    const head = `${inWords(count(1e6), language)} ${grammar.million[count(1e6) > 1 ? 1 : 0]}`;
    return joined(head, whole % 1e6, ' ');
  }
  if (whole >= 1000) {
    const times =
      count(1000) === 1 && language !== 'en' ? '' : `${inWords(count(1000), language)} `;
    return joined(
      times + grammar.thousand,
      whole % 1000,
      whole % 1000 < 100 ? grammar.hundreds : ' ',
    );
  }
  if (whole === 100) return grammar.hundred;
  if (whole > 100) {
    const head = language === 'en' ? `${units[count(100)]} hundred` : hundreds[count(100)];
    return joined(head, whole % 100, grammar.hundreds);
  }
  return units[whole] ?? joined(tens[count(10)], whole % 10, grammar.tens);
}
