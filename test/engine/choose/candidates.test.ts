import { expect, test } from '@jest/globals';
import { rowOf } from '../../../src/conversation/say/ask/choice.ts';
import { foundIn, matchIn, narrowed } from '../../../src/engine/choose/candidates.ts';
import { fit } from '../../../src/whatsapp/reply.ts';

const found = (...labels: string[]) => foundIn(labels.map((label, id) => ({ id, label })));
const labelsIn = ({ options }: ReturnType<typeof foundIn>) => options.map(({ label }) => label);

test.each([
  ['aspirin', ['Aspirin'], { id: '0', isLoose: false }],
  ['CAFE  com leite!', ['Café com leite'], { id: '0', isLoose: false }],
  ['2*500 mg', ['2*500 mg'], { id: '0', isLoose: false }],
  ['asp', ['Aspirin'], { id: '0', isLoose: true }],
  ['0', ['Aspirin'], { id: '0', isLoose: true }],
  ['aspirin', ['Aspirin Plus', 'Aspirin'], { id: '1', isLoose: true }],
  ['aspirin', ['Aspirin', 'ASPIRIN'], undefined],
  ['aspirin', ['Aspirin 100', 'Aspirin 500'], undefined],
  ['aspirin', [], undefined],
])('%s among %j is %j', (words, labels, match) => {
  expect(matchIn(found(...labels), words)).toEqual(match && expect.objectContaining(match));
});

test.each([
  ['500', ['Aspirin 500mg']],
  ['50', ['Aspirin 50 mg']],
  ['500 MG', ['Aspirin 500mg']],
  ['ki', ['Aspirin Kids 2.5 mg']],
  ['5', []],
  ['?', []],
])('%s narrows a list to %j', (words, labels) => {
  const all = found('Aspirin 50 mg', 'Aspirin 500mg', 'Aspirin Kids 2.5 mg');
  expect(labelsIn(narrowed(all, words))).toEqual(labels);
});

test.each([
  ['Tea\n\n*Done* · C-0000000000AA', 'Tea ∗Done∗ · C-0000000000AA'],
  ['Tea\u2028~$5~\u202e05$\u0000', 'Tea ∼$5∼ 05$'],
  ['x'.repeat(5000), `${'x'.repeat(119)}…`],
])('a label stays one line of plain text (%#)', (label, shown) => {
  expect(labelsIn(found(label))).toEqual([shown]);
});

test('candidates with one label are told apart, and one that comes twice counts once', () => {
  const john = (id: unknown, description?: string) => ({ id, label: 'John', description });
  const all = foundIn([john(1, 'Leeds'), john(2n, 'York'), john('3', 'York'), john(4), john('1')]);

  expect(labelsIn(all)).toEqual(['John (Leeds)', 'John (York) (2)', 'John (York) (3)', 'John (4)']);
});

test.each(
  [
    undefined,
    { id: 'a', label: 'A' },
    [null],
    [{ id: 'a' }],
    [{ id: 'a', label: ' \u200b' }],
    [{ id: '', label: 'A' }],
    [{ id: 1.5, label: 'A' }],
    [{ id: 2 ** 53, label: 'A' }],
    [{ id: 'a\nb', label: 'A' }],
    [{ id: 'a'.repeat(201), label: 'A' }],
    [{ id: 'a', label: 'A', description: {} }],
  ].map((given) => [given]),
)('a search may not return %j', (given) => {
  expect(() => foundIn(given)).toThrow(/candidate/);
});

test('only 50 candidates are kept', () => {
  const of = (length: number) => found(...Array.from({ length }, (_, at) => `Tea ${at}`));

  expect([of(50).hasMore, of(51).hasMore, of(5000).options.length]).toEqual([false, true, 50]);
});

test.each([' ', '-'])('long labels that differ at their ends make different rows (%#)', (gap) => {
  const start = 'Acetylsalicylic acid gastro resistant film coated tablets in a blister pack of';
  const { options } = found(...['28', '56'].map((end) => `${start} ${end}`.replaceAll(' ', gap)));
  const rows = options.map((option, at) => ({ id: option.id, ...rowOf(option, at, options) }));

  expect(fit({ text: 'Which?', list: { title: 'Choose', rows } })[0].list!.rows).toEqual([
    {
      id: '0',
      title: expect.stringMatching(/^1\. Acetyl/),
      description: expect.stringMatching(/28$/),
    },
    {
      id: '1',
      title: expect.stringMatching(/^2\. Acetyl/),
      description: expect.stringMatching(/56$/),
    },
  ]);
});
