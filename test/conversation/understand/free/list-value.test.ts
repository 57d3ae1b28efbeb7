import { expect, test } from '@jest/globals';
import { findArguments } from '../../../../src/conversation/understand/free/arguments/find-arguments.ts';
import type { Line } from '../../../../src/registry/args/spec.ts';
import { buildRegistry } from '../../../../src/registry/registry.ts';
import type { Language } from '../../../../src/values/language.ts';

const command = buildRegistry({
  'cafe.yaml': `commands:
  - id: order.place
    summary: Order coffee
    phrases:
      en: ['order {items}', 'order {items} for {day}', 'order {items} to {name}']
      pt-BR: ['pedir {items}', 'pedir {items} para {day}']
    examples:
      en: [please bring me 2 teas, I need milk and 2 buns, I want juice x2, get me cola 330 ml]
      pt-BR: [me vê 2 chás]
    args:
      items: { type: list, of: { type: text } }
      day: { type: date, required: false }
      name: { type: id, required: false }
    handler: order`,
}).registry!.commands.get('order.place')!;

test.each<[string, string, Language?]>([
  ['could you bring me 2 buns and a tea', '2 buns, 1 tea'],
  ['tomorrow I would like 2 buns', '2 buns; 2030-01-02'],
  ['bring 2 buns and a vitamin e for tomorrow', '2 buns, 1 vitamin e; 2030-01-02'],
  ['bring 2 buns to ana', '2 buns; ANA'],
  ['I want to order:\n1. tea\n2. bun', '1 bun, 1 tea'],
  ['me vê dois pães e um café para amanhã', '1 café, 2 pães; 2030-01-02', 'pt-BR'],
  // An item is not passed over because the summary or an example has it.
  ['I want coffee and 2 buns', '2 buns, 1 coffee'],
  ['I want milk, 2 buns', '2 buns, 1 milk'],
  ['I want juice and a bun', '1 bun, 1 juice'],
  ['I want cola and a bun', '1 bun, 1 cola'],
  ['I want to place an order', ''],
  ['my mother needs 2 buns', '? items'],
  ['bring 2 buns or a tea', '? items'],
  ['bring some buns', '? items'],
])('%j', (...[text, expected, language = 'en']) => {
  const writer = { language, phone: null, today: '2030-01-01' };

  const { args, doubts } = findArguments(command, text, writer, [language]);

  const { items = [], ...others } = args;
  const list = (items as Line[]).map(({ item, quantity }) => `${quantity} ${item}`).join(', ');
  const found = [list, ...Object.values(others), ...doubts.map(({ name }) => `? ${name}`)];
  expect(found.filter(Boolean).join('; ')).toBe(expected);
});
