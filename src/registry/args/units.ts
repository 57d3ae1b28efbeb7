// The units that people write after a quantity. None is converted into another unasked.
import { fold } from '../wording/words.ts';
import type { DecimalSpec } from './spec.ts';

/** One unit a line, folded. Only measures: a `box` or a `tablet` may be part of a product's name. */
const SPELLINGS = [
  'mcg μg ug microgram micrograms micrograma microgramas microgramo microgramos',
  'mg milligram milligrams miligrama miligramas miligramo miligramos',
  'g gr grs gram grams gramme grammes grama gramas gramo gramos',
  'kg kgs kilo kilos kilogram kilograms quilo quilos quilograma quilogramas kilogramo kilogramos',
  't ton tons tonne tonnes tonelada toneladas',
  'oz ounce ounces onca oncas onza onzas',
  'lb lbs pound pounds libra libras',
  'ml milliliter milliliters millilitre millilitres mililitro mililitros',
  'cl centiliter centiliters centilitre centilitres centilitro centilitros',
  'l lt lts liter liters litre litres litro litros',
  'gal gallon gallons galao galoes galon galones',
  'mm millimeter millimeters millimetre millimetres milimetro milimetros',
  'cm centimeter centimeters centimetre centimetres centimetro centimetros',
  'm meter meters metre metres metro metros',
  'km kms kilometer kilometers kilometre kilometres quilometro quilometros kilometro kilometros',
  'inch inches polegada polegadas pulgada pulgadas',
  'ft foot feet',
  'yd yard yards jarda jardas yarda yardas',
  'mi mile miles milha milhas milla millas',
  'min mins minute minutes minuto minutos',
  'h hr hrs hs hour hours hora horas',
  'day days dia dias',
  '% percent pct porcento porciento',
];

const UNITS: ReadonlyMap<string, string> = new Map(
  SPELLINGS.flatMap((line) => line.split(' ').map((spelling) => [spelling, line] as const)),
);

/** Whether folded words are the argument's unit, another unit, or none. */
export function classifyUnit(
  words: string,
  { unit, unitAliases }: DecimalSpec,
): 'own' | 'other' | 'none' {
  const own = unit === undefined ? [] : [unit, ...unitAliases].map(fold);
  const known = UNITS.get(words);
  if (own.some((each) => each === words || (known && UNITS.get(each) === known))) return 'own';
  return known ? 'other' : 'none';
}

const THOUSANDTHS = { kg: 'g', l: 'ml' };

/** The unit of which a thousand make this argument's own. */
export function thousandthOf(spec: DecimalSpec): string | undefined {
  return Object.entries(THOUSANDTHS).find(([unit]) => classifyUnit(unit, spec) === 'own')?.[1];
}

const SMALL = new Set(['g', 'oz', 'ml', 'cl'].map((unit) => UNITS.get(unit)));

/** Shops price by the kilo or the litre, and never by one of these. */
export function isSmallUnit(word: string): boolean {
  return SMALL.has(UNITS.get(word));
}

export function isUnit(word: string): boolean {
  return UNITS.has(word);
}
