import type { CoreLanguage } from '../../values/language.ts';
import { en } from './en.ts';
import { es } from './es.ts';
import { ptBR } from './pt-br.ts';
import type { Words } from './words.ts';

export const CORE_WORDS: Readonly<Record<CoreLanguage, Words>> = { en, 'pt-BR': ptBR, es };
