// Times, decimals and booleans among other words: in phrases, in free wording and in a model's proposal.
import { expect, test } from '@jest/globals';
import {
  findArguments,
  type Found,
} from '../../../src/conversation/understand/free/arguments/find-arguments.ts';
import { cueAgainst } from '../../../src/conversation/understand/free/cues.ts';
import { proposalIn } from '../../../src/conversation/understand/free/model/proposal.ts';
import { interpret } from '../../../src/conversation/understand/interpret.ts';
import { momentOf } from '../../../src/registry/args/reading.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import type { Language } from '../../../src/values/language.ts';
import { naming } from '../../support/language-model.ts';

const registry = buildRegistry({
  'a.yaml': `
commands:
  - id: visit.book
    summary: Book a visit
    phrases: ['book {what} {at}', 'remind {at} {what}']
    args: { what: { type: text }, at: { type: datetime, future: true, min: '09:00', max: '18:00' } }
    handler: h
  - id: drug.order
    summary: Order a drug
    phrases: ['order {what} {at}', 'order {what}']
    args: { what: { type: text }, at: { type: datetime, required: false } }
    handler: h
  - id: flour.order
    summary: Order flour
    phrases: ['weigh {weight} {what}']
    args: { weight: { type: decimal, decimals: 3, unit: kg }, what: { type: text, required: false } }
    handler: h
  - id: box.collect
    summary: Collect boxes
    phrases: ['collect {count} at {at}']
    args:
      count: { type: integer, default: 1 }
      at: { type: datetime, future: true, min: '09:00', max: '18:00' }
      urgent: { type: boolean, default: false, aliases: { yes: [urgent, urgente], no: [no rush] } }
      wrap: { type: boolean, default: false, label: Gift wrap }
    handler: h
`,
}).registry!;

const writer = (language: Language = 'en') => ({
  language,
  phone: null,
  ...momentOf('UTC', new Date('2026-12-21T12:00Z')),
});
const at = '2026-12-22T15:00:00Z';

test.each([
  ['book haircut tomorrow at 3pm', { what: 'haircut', at }],
  ['book beard trim for tomorrow at 3', { what: 'beard trim', at }],
  ['book haircut Tuesday, December 22, 2026 at 3:00 PM', { what: 'haircut', at }],
  ['book table 4 tomorrow 3pm please', { what: 'table 4', at }],
  ['remind 3pm tomorrow call Ana', { what: 'call Ana', at }],
  ['remind tomorrow at 3 in the afternoon call Ana', { what: 'call Ana', at }],
  ['weigh 1.5 kg rye flour', { weight: '1.5', what: 'rye flour' }],
  ['weigh two and a half kilos rye', { weight: '2.5', what: 'rye' }],
  ['collect 2 at 3pm tomorrow', { count: 2, at }],
  ['order aspirin tomorrow at 3pm', { what: 'aspirin', at }],
  ['order vitamin d 3', { what: 'vitamin d 3' }],
  ['order aspirin at 3', 'lacks_date'],
  ['book haircut tomorrow', 'lacks_time'],
  ['book table 4 tomorrow', 'lacks_time'],
  ['remind tomorrow at 3pm or 4pm call Ana', 'unclear'],
  ['remind tomorrow 3pm EST call Ana', 'unclear'],
  ['remind friday 3pm next week call Ana', 'unclear'],
  ['book haircut next week friday 3pm', 'unclear'],
  ['weigh 500 g rye', 'other_unit'],
  ['weigh 2 dozen', 'incomplete'],
])('the phrase in %s', (text, expected) => {
  const { match } = interpret(registry, text, writer(), true, () => true);
  const gist = match.kind === 'bad_argument' ? match.problem.problem : match.kind;
  expect(match.kind === 'matched' ? match.args : gist).toEqual(expected);
});

const gistOf = ({ args, doubts }: Found) => ({
  ...args,
  ...Object.fromEntries(doubts.map(({ name, problem }) => [name, `? ${problem.problem}`])),
});

test.each([
  ['en', 'could I collect 2 tomorrow at 3, it is urgent', { count: 2, at, urgent: true }],
  ['en', 'tomorrow I can come by at 3pm, no rush', { at, urgent: false }],
  ['en', 'I will collect 2 tomorrow', { count: 2, at: '? lacks_time' }],
  ['en', 'tomorrow at 3pm or at 4pm', { at: '? ambiguous' }],
  ['en', 'tomorrow at 3pm, not urgent', { at, urgent: '? ambiguous' }],
  ['en', 'tomorrow at 3pm, gift wrap: yes', { at, wrap: true }],
  ['en', 'tomorrow at 3pm without gift wrap', { at, wrap: '? ambiguous' }],
  ['en', 'friday next week at 3pm', { at: '? unclear' }],
  ['en', 'friday at 3pm next week', { at: '? unclear' }],
  ['en', 'tomorrow at 3pm EST', { at: '? unclear' }],
  ['en', 'yes I want to collect 2', { count: 2 }],
  ['pt-BR', 'quero buscar amanhã às 3 da tarde, é urgente', { at, urgent: true }],
  ['pt-BR', 'vou buscar as 2 caixas amanhã', { count: '? ambiguous', at: '? lacks_time' }],
  ['es', 'paso mañana a las tres', { at }],
] as const)('in %s, the free words %s', (language, text, expected) => {
  const command = registry.commands.get('box.collect')!;
  expect(gistOf(findArguments(command, text, writer(language), [language]))).toEqual(expected);
});

test.each([
  ['I need 1,5 kilos of flour', '1.5'],
  ['I need half a kilo', '0.5'],
  ['I need 500g of flour', '? other_unit'],
  ['I need 2 bags of flour', '? ambiguous'],
  ['I need 2 kg, or 3', '? ambiguous'],
])('the weight in %s', (text, weight) => {
  const command = registry.commands.get('flour.order')!;
  expect(gistOf(findArguments(command, text, writer(), ['en']))).toMatchObject({ weight });
});

test.each([
  [{ at: 'tomorrow at 3pm' }, { at }],
  [{ at: '2026-12-23T15:00:00Z', urgent: 'true' }, { at }],
  [{ at: '3pm' }, { at: '? ambiguous' }],
  [{ urgent: 'hurry' }, { at, urgent: '? unreadable' }],
])('a model that gives %j adds no value of its own', (quotes, expected) => {
  const wording = {
    registry,
    text: 'hurry, I come tomorrow at 3pm',
    writer: writer(),
    usable: () => true,
  };
  expect(gistOf(proposalIn(naming('box.collect', quotes), wording, ['en'])!)).toEqual(expected);
});

test.each([
  ['collect it tomorrow at 3, no rush', undefined],
  ['collect it tomorrow at 3, gift wrap: no', undefined],
  ['no rush, do not collect it', 'refusal'],
  ['gift wrap: no. No, forget it', 'refusal'],
])('the cue against %s is %s', (text, cue) => {
  expect(cueAgainst(registry.commands.get('box.collect')!, text, ['en'])).toBe(cue);
});
