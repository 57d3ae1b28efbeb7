// Inputs that can be made any size, each chosen to make its reader work hardest.
import { fileURLToPath } from 'node:url';
import { train } from '../../src/conversation/understand/free/classifier/classifier.ts';
import { interpret } from '../../src/conversation/understand/interpret.ts';
import { readWithLines } from '../../src/conversation/understand/line-breaks.ts';
import { tryReading } from '../../src/conversation/understand/try-reading.ts';
import { declaredContent } from '../../src/effects/callbacks/content.ts';
import { namesIn, parseBody } from '../../src/effects/callbacks/names.ts';
import { readStatement } from '../../src/reconciliation/statement/read.ts';
import { readArg } from '../../src/registry/args/read.ts';
import { momentOf } from '../../src/registry/args/reading.ts';
import { readFolder } from '../../src/registry/folder.ts';
import { buildRegistry } from '../../src/registry/registry.ts';
import { ExplainedError } from '../../src/store/explained-error.ts';
import type { Json } from '../../src/values/json.ts';
import { readWebhook } from '../../src/whatsapp/webhook.ts';
import { workbook } from '../../test/support/workbook.ts';

export interface Shape {
  readonly name: string;
  readonly usual: number;
  /** Makes an input of that size, and returns the work of reading it. */
  readonly reading: (size: number) => () => unknown;
}

function shape<Input>(
  name: string,
  usual: number,
  make: (size: number) => Input,
  read: (input: Input) => unknown,
): Shape {
  const reading = (size: number): (() => unknown) => {
    const input = make(size);
    return () => read(input);
  };
  return { name, usual, reading };
}

const { registry } = buildRegistry(
  await readFolder(fileURLToPath(new URL('../../registry', import.meta.url))),
);
const amountSpec = registry?.commands.get('payout.send')?.args.amount;
if (!registry || !amountSpec) throw new Error('The example registry has no payout');
const classifier = await train(registry);
const writer = { language: 'en', phone: null, ...momentOf('UTC', new Date()) };
const usable = (): boolean => true;

const readAmount = (typed: string): unknown => readArg(amountSpec, typed, writer);

const readSentence = (message: string): unknown => {
  const { text, match } = readWithLines(registry, message, (words) =>
    interpret(registry, words, writer, false, usable),
  );
  return tryReading(classifier, match, { registry, text, writer, usable });
};

const outcome = { field: 'status', succeeded: ['paid'], pending: [], failed: [], reversed: [] };
const request = { method: 'POST', path: '/', body: {}, lookup: null, outcome };

const readCallback = (text: string): unknown => [
  namesIn(text, new URLSearchParams()),
  declaredContent(request, parseBody(text) ?? null, { id: 'ours', reference: 'B-1' }, []),
];

const changes = { default_currency: 'USD', decimal_mark: '.', units: 'major' } as const;

/** A refusal is an answer too, and must come as quickly. */
const readFile = (bytes: Uint8Array): unknown =>
  readStatement(bytes, { file: 'statement', timeZone: 'Europe/Berlin', changes }).catch(
    (error: unknown) => {
      if (!(error instanceof ExplainedError)) throw error;
    },
  );

const each = <T>(count: number, make: (n: number) => T): T[] =>
  Array.from({ length: count }, (_, n) => make(n));
const filled = (opening: string, piece: string) => (size: number) =>
  opening + piece.repeat(size).slice(0, size - opening.length);

function webhookOf(size: number): Json {
  const phones = each(size, (n) => String(12025550000 + n));
  const messages = phones.map((from) => ({ id: from, from, type: 'text', text: { body: 'hi' } }));
  const value = { messages, contacts: phones.map((wa_id) => ({ wa_id })) };
  return { entry: [{ changes: [{ field: 'messages', value }] }] };
}

const eventOf = (size: number): string =>
  JSON.stringify({ data: each(size, (n) => ({ id: `B-${n}`, status: 'paid', cents: 2 ** 60 })) });

const HEADER = ['Date', 'Amount', 'Reference', 'Description', 'Status'];
const paymentRow = (n: number): string[] => ['2026-03-13', `${n}.50`, `B-${n}`, 'Rent', 'paid'];
const csv = (rows: readonly string[][]): Buffer => Buffer.from(rows.join('\n'));

const rowsOf = (row: (n: number) => string[]) => (size: number) =>
  csv([HEADER, ...each(size, row)]);
/** In each column in turn, since a row is read only up to its first fault. */
const longCell = (opening: string, piece: string) => (size: number) =>
  csv([HEADER, ...HEADER.map((_, at) => paymentRow(1).with(at, filled(opening, piece)(size)))]);
const longTitle = (piece: string) => (size: number) =>
  csv([[filled('', piece)(size)], HEADER, paymentRow(1)]);

function wide(size: number): Buffer {
  const rows = each(20, (n) => [...paymentRow(n), ...each(size, String)]);
  return csv([[...HEADER, ...each(size, (n) => `Note ${n}`)], ...rows]);
}

const STATEMENTS: readonly (readonly [string, number, (size: number) => Uint8Array])[] = [
  ['payments', 100, rowsOf(paymentRow)],
  [
    'rows in both decimal styles',
    100,
    rowsOf((n) => paymentRow(n).with(1, ['1.50', '"1,50"', '1.500'][n % 3] ?? '')),
  ],
  ['rows with a cell too many', 100, rowsOf((n) => ['', ...paymentRow(n)])],
  ['rows with no header', 100, (size) => csv(each(size, paymentRow))],
  ['rows behind an open quote', 100, rowsOf((n) => paymentRow(n).with(3, n ? 'Rent' : '"Rent'))],
  ['rows of a workbook', 100, (size) => workbook({ March: [HEADER, ...each(size, paymentRow)] })],
  [
    'sheets of a workbook',
    5,
    (size) => workbook(Object.fromEntries(each(size, (n) => [`S${n}`, [HEADER, paymentRow(n)]]))),
  ],
  ['columns', 19, wide],
  ['digits in a cell', 2000, longCell('', '1')],
  ['spaces in a cell', 2000, (size) => csv([HEADER, HEADER.map(() => `1${' '.repeat(size)}1`)])],
  ['accents in a cell', 2000, longCell('e', '\u0301\u0323')],
  ['quotes in a title', 2000, longTitle('"a"" ')],
  ['delimiters in a title', 2000, longTitle('a,;\t|')],
];

export const SHAPES: readonly Shape[] = [
  shape('Amount: grouped digits', 40, filled('1', ',000'), readAmount),
  shape('Amount: number words', 40, filled('', 'two hundred and '), readAmount),
  shape('Amount: spaces and signs', 40, filled('1', ' $ '), readAmount),
  shape(
    'Sentence: free wording',
    40,
    filled('', 'could you send 25 over to acme for me '),
    readSentence,
  ),
  shape('Sentence: a phrase’s words', 40, filled('pay ', '5 to '), readSentence),
  shape('Sentence: a list', 40, filled('order ', '2 lattes, '), readSentence),
  shape('Long sentence: a phrase’s words', 400, filled('pay ', '5 to '), readSentence),
  shape('Long sentence: a list', 400, filled('order ', '2 lattes, '), readSentence),
  shape('Long sentence: courtesy', 400, filled('', 'please '), readSentence),
  shape('Long sentence: punctuation', 400, filled('pay 5 to a', '*. _!'), readSentence),
  shape('Long sentence: digits', 400, filled('pay ', '1'), readSentence),
  shape('Long sentence: accents', 400, filled('pay 5 to a', '\u0591\u05b0'), readSentence),
  shape('Webhook: messages', 100, webhookOf, readWebhook),
  shape('Callback: payments', 100, eventOf, readCallback),
  shape('Callback: digits of a number', 2000, filled('', '1000000'), readCallback),
  shape('Callback: bytes of a form', 2000, filled('', 'id=B-1&'), readCallback),
  shape('Callback: bytes of XML', 2000, filled('', '<id>0b7c1f0e-5a52</id>'), readCallback),
  ...STATEMENTS.map(([name, usual, make]) => shape(`Statement: ${name}`, usual, make, readFile)),
];
