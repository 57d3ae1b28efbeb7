import { describe, expect, test } from '@jest/globals';
import { EMPTY_LAYOUT, type Layout } from '../../../src/reconciliation/statement/layout.ts';
import { readStatement } from '../../../src/reconciliation/statement/read.ts';
import { toDecimal } from '../../../src/values/money.ts';
import { workbook } from '../../support/workbook.ts';

const attempt = (file: string | Buffer, changes: Partial<Layout> = {}, remembered?: Layout) =>
  readStatement(Buffer.from(file), {
    file: 's.csv',
    timeZone: 'America/Sao_Paulo',
    changes,
    remembered,
  });

async function read(...args: Parameters<typeof attempt>) {
  const statement = await attempt(...args);
  if ('questions' in statement) throw new Error(statement.questions[0].text);
  const moves = statement.lines.map(
    ({ line, date, amount }) => `${line} ${date} ${toDecimal(amount)} ${amount.currency}`,
  );
  return { ...statement, moves };
}

async function asked(...args: Parameters<typeof attempt>) {
  const statement = await attempt(...args);
  return 'questions' in statement ? statement.questions.map(({ field }) => field) : [];
}

const ofAmounts = (...cells: string[]) =>
  ['Date\tAmount\tText', ...cells.map((cell) => `2026-03-01\t${cell}\tx`)].join('\n');
const ofDates = (...cells: string[]) =>
  ['Date\tAmount (USD)', ...cells.map((cell) => `${cell}\t1.00`)].join('\n');
const USD = { default_currency: 'USD' };

describe('statements as they are written', () => {
  test('Stripe: the gross amount, and each id', async () => {
    const { moves, lines, layout } = await read(
      `balance_transaction_id,created_utc,available_on_utc,currency,gross,fee,net,reporting_category,source_id,description,customer_id,payment_intent_id
txn_1,2026-03-02 10:00:00,2026-03-09 00:00:00,usd,9.00,0.56,8.44,charge,ch_1,ORD-1,cus_1,pi_1
txn_2,2026-03-03 10:00:00,2026-03-10 00:00:00,jpy,-500,0,-500,refund,re_1,,cus_1,pi_2`,
    );
    expect(moves).toEqual(['2 2026-03-02 9.00 USD', '3 2026-03-03 -500 JPY']);
    expect(lines[1]).toMatchObject({ type: 'refund', references: ['txn_2', 're_1', 'pi_2'] });
    expect(layout).toMatchObject({ fee: null, time_zone: 'UTC' });
  });

  test('M-Pesa: lines above the header, the newest first, and a minus in the column of money out', async () => {
    const { moves, lines } = await read(
      `Account Holder:,THE SHOP
Time Period:,13-03-2026 - 14-03-2026

Receipt No.,Completion Time,Details,Transaction Status,Paid In,Withdrawn,Balance,A/C No.
TC3,14-03-2026 09:00:00,Pay Bill,Failed,200.00,,985.00,ORD-2
TC1,13-03-2026 08:01:10,Pay Bill Charge,Completed,,-15.00,985.00,
TC1,13-03-2026 08:01:10,Pay Bill,Completed,"1,000.00",,"1,000.00",ORD-1`,
      { default_currency: 'KES' },
    );
    expect(moves).toEqual([
      '7 2026-03-13 1000.00 KES',
      '6 2026-03-13 -15.00 KES',
      '5 2026-03-14 200.00 KES',
    ]);
    expect(lines.map(({ status }) => status)).toEqual(['paid', 'paid', 'failed']);
  });

  test('a German bank: Windows-1252, a mark in a column with no heading, and balances below', async () => {
    const text = `"Umsatzanzeige"\r
"Konto:";"123";;"Datum:";"31.03.2026"\r
\r
"Buchungstag";"Valuta";"Verwendungszweck";"Währung";"Umsatz";" "\r
"13.03.2026";"14.03.2026";"Überweisung\r\nMüller";"EUR";"1.234,56";"S"\r
"16.03.2026";"16.03.2026";"Total Tankstelle";"EUR";"50,00";"H"\r
"01.03.2026";;"Anfangssaldo";"EUR";"2.000,00";"H"\r
;;"Summe";"EUR";"1.184,56";"S"\r\n`;
    const { moves, skipped, lines } = await read(Buffer.from(text, 'latin1'));
    expect(moves).toEqual(['5 2026-03-13 -1234.56 EUR', '7 2026-03-16 50.00 EUR']);
    expect(lines[0].description).toBe('Überweisung\nMüller');
    expect(skipped.map(({ line }) => line)).toEqual([8, 9]);
  });

  test('a Brazilian bank: UTF-16, and D or C after the amount', async () => {
    const text = `\ufeffExtrato Conta Corrente
Data Lançamento;Histórico;Valor (R$);Saldo
13/03/2026;SALDO ANTERIOR;100,00 C;
13/03/2026;Pix enviado;25,50 D;74,50
14/03/2026;Pix recebido;1.900,00 C;1.974,50`;
    const { moves, skipped } = await read(Buffer.from(text, 'utf16le'));
    expect(moves).toEqual(['4 2026-03-13 -25.50 BRL', '5 2026-03-14 1900.00 BRL']);
    expect(skipped).toHaveLength(1);
  });

  test('a British bank: two columns, in which a negative debit is money in', async () => {
    const { moves } = await read(
      `Date,Description,Paid out,Paid in,Balance
13 Mar 2026,ACME,£25.50,0.00,£74.50
14 Mar 2026,GLOBEX,"£1,000.00",-,£74.50
15 Mar 2026,ACME,-£25.50,,£100.00`,
      { default_currency: 'GBP' },
    );
    expect(moves).toEqual([
      '2 2026-03-13 -25.50 GBP',
      '3 2026-03-14 -1000.00 GBP',
      '4 2026-03-15 25.50 GBP',
    ]);
  });

  test("Wise's amount includes its fee, and PayPal's gross does not", async () => {
    const wise = await read(
      '"TransferWise ID",Date,Amount,Currency,"Total fees"\nTRANSFER-1,13-03-2026,-25.95,GBP,0.45',
    );
    const paypal = await read(
      'Date,Time,Type,Status,Currency,Gross,Fee,Net,Transaction ID\n03/13/2026,10:01:02,Payment,Completed,EUR,350.00,-10.50,339.50,1AA1',
    );
    expect(wise.lines[0]).toMatchObject({ fee: { minor: 45 }, references: ['TRANSFER-1'] });
    expect(paypal.lines[0]).toMatchObject({
      date: '2026-03-13',
      amount: { minor: 35000 },
      fee: null,
    });
  });

  test("a workbook's numbers are read as it shows them", async () => {
    const stored = { xml: '><v>7.0000000000000007E-2</v>' };
    const file = workbook({
      March: [
        ['Date', 'Amount (USD)'],
        ['2026-03-01', stored],
        [46083, -25.5],
      ],
    });
    expect((await read(file)).moves).toEqual(['2 2026-03-01 0.07 USD', '3 2026-03-02 -25.50 USD']);
  });

  test.each([
    ['no header', '', 'Column 1', 'Column 3', 1],
    ['a header in another language', 'Nap;Közlemény;Összeg\n', 'Nap', 'Összeg', 2],
  ])('with %s, the columns are asked for', async (_, header, date, amount, line) => {
    const file = `${header}2026-03-01;ACME;-25,50 €\n`;
    expect(await asked(file)).toEqual(['date', 'amount']);
    const remembered = { ...EMPTY_LAYOUT, date, amount };
    expect((await read(file, {}, remembered)).moves).toEqual([`${line} 2026-03-01 -25.50 EUR`]);
  });

  test('a remembered layout follows its columns, and gives way when they are gone', async () => {
    const remembered = { ...EMPTY_LAYOUT, ...USD, date: 'Posted', amount: 'Net' };
    expect(await read('Gross,NET,posted\n9.00,8.44,2026-03-01', {}, remembered)).toMatchObject({
      layout_source: 'remembered',
      moves: ['2 2026-03-01 8.44 USD'],
    });
    expect((await read(ofAmounts('€1.50'), {}, remembered)).layout_source).toBe('outdated');
    await expect(attempt(ofAmounts('1'), { fee: 'Fees' })).rejects.toThrow('no column "Fees"');
    await expect(attempt('Dear customer,\nhello')).rejects.toThrow(
      'does not look like a statement',
    );
  });
});

describe('amounts', () => {
  test.each([
    ['1.234,56', '1234.56'],
    ['1,234.56', '1234.56'],
    ['1 234,56', '1234.56'],
    ['1\u202f234,56', '1234.56'],
    ["1'234.56", '1234.56'],
    ['1’234.5', '1234.50'],
    ['1,23,456.78', '123456.78'],
    ['1.234.567', '1234567.00'],
    ['(25.50)', '-25.50'],
    ['($25.50)', '-25.50'],
    ['25.50-', '-25.50'],
    ['−25.50', '-25.50'],
    ['－２５．５０', '-25.50'],
    ['- US$ 25,50', '-25.50'],
    ['25,50 D', '-25.50'],
    ['25.50DR', '-25.50'],
    ['25.50 Cr.', '25.50'],
    ['+25.5000 USD', '25.50'],
    ['25,-', '25.00'],
    ['.50', '0.50'],
    ['-0.00', '0.00'],
  ])('%s is %s', async (cell, decimal) => {
    expect((await read(ofAmounts(cell), USD)).moves).toEqual([`2 2026-03-01 ${decimal} USD`]);
  });

  test.each([
    ...[
      '1.23E+11',
      '25k',
      '12,34.56',
      '1 2.50',
      '25.505',
      '25.50 CR-',
      '--25.50',
      '(25.50',
      '25%',
      '',
    ],
    ...['#####', '2026-03-01', '25.50 EUR USD', '¥25.50', '99999999999999999.00', '25.50 DR CR'],
  ])('%j is listed with its line, and not read', async (cell) => {
    const { moves, unreadable } = await read(ofAmounts('1.5000', cell), USD);
    expect([moves.length, unreadable.map(({ line }) => line)]).toEqual([1, [3]]);
  });

  test('the whole column decides what 1.234 is, or else a person does', async () => {
    const second = async (...args: Parameters<typeof read>) =>
      (await read(...args)).lines[1].amount.minor;
    expect(await second(ofAmounts('25,50', '1.234'), USD)).toBe(123400);
    expect(await second(ofAmounts('0.750', '1.234'), { default_currency: 'KWD' })).toBe(1234);
    expect(await second(ofAmounts('25,50', '1.234'), { ...USD, decimal_mark: '.' })).toBe(123400);
    expect(await second(ofAmounts('25', '1.234'), { ...USD, decimal_mark: ',' })).toBe(123400);
    for (const cells of [
      ['25', '1.234'],
      ['1.50', '2,50'],
      ['1,23', '2,500'],
    ])
      expect(await asked(ofAmounts(...cells), USD)).toEqual(['decimal_mark']);
    const mixed = await read(ofAmounts('1.50', '2,50', '1,234'), { ...USD, decimal_mark: '.' });
    expect(mixed.unreadable.map(({ line }) => line)).toEqual([3, 4]);
  });

  test('whole numbers may be cents, so that is asked, unless the heading or the currency says', async () => {
    expect(await asked(ofAmounts('2550'), USD)).toEqual(['units']);
    expect(await asked(ofAmounts('2550'), { default_currency: 'JPY' })).toEqual([]);
    expect(await asked(ofAmounts('25', '25.50'), { ...USD, units: 'minor' })).toEqual(['units']);
    expect((await read('date,amount_cents\n2026-03-01,2550', USD)).moves).toEqual([
      '2 2026-03-01 25.50 USD',
    ]);
  });

  test('a currency or a status that is not clear is asked for', async () => {
    const file = 'Date,Amount,Status\n2026-03-01,$5.00,Erledigt';
    expect(await asked(file)).toEqual(['statuses', 'default_currency']);
    const { lines } = await read(file, {
      default_currency: 'CAD',
      statuses: { erledigt: 'failed' },
    });
    expect(lines).toMatchObject([{ status: 'failed', amount: { currency: 'CAD' } }]);
  });

  test("a row whose cells have moved is not read, lest another column's number be its amount", async () => {
    const { moves, unreadable } = await read(
      `Date,Text,Amount,Balance,Note
2026-03-01,a,1.00,9.00,
2026-03-01,b,1,234.00,9.00,
2026-03-01,1.00,9.00,
2026-03-01,"c,1.00,9.00,
2026-03-01,d",1.00,9.00,
2026-03-01,e,1.00,9.00,
31/02/2026,Total fuel,1.00,9.00,`,
      USD,
    );
    expect(moves.map((move) => parseInt(move))).toEqual([2, 7]);
    expect(unreadable.map(({ line }) => line)).toEqual([3, 4, 5, 8]);
  });
});

describe('dates', () => {
  test.each([
    ...[
      '2026-03-13',
      '2026/3/13',
      '20260313',
      '13/03/2026',
      '3/13/26 9:05 PM',
      '13.03.26',
      '46094',
    ],
    ...[
      '13-Mar-26',
      'March 13th, 2026',
      '13 de março de 2026',
      '13. März 2026',
      '2026-03-13 23:59:59',
    ],
    ...[
      '2026-03-14T01:00:00Z',
      '2026-03-14 01:00:00 UTC',
      '2026-03-14 03:00:00 +0200',
      '1773450000',
    ],
  ])('%s', async (cell) => {
    expect((await read(ofDates(cell))).lines[0].date).toBe('2026-03-13');
  });

  test('the whole column decides what 03/04/2026 is, or else a person does', async () => {
    const last = async (...args: Parameters<typeof read>) =>
      (await read(...args)).lines.at(-1)!.date;
    expect(await last(ofDates('13/03/2026', '03/04/2026'))).toBe('2026-04-03');
    expect(await last(ofDates('02/13/2026', '03/04/2026'), { date_order: 'dmy' })).toBe(
      '2026-03-04',
    );
    expect(await last(ofDates('03/04/2026'), { date_order: 'mdy' })).toBe('2026-03-04');
    expect(await last(ofDates('04/04/2026'))).toBe('2026-04-04');
    for (const cells of [['03/04/2026'], ['13/03/2026', '03/13/2026'], ['26-03-13']])
      expect(await asked(ofDates(...cells))).toEqual(['date_order']);
  });
});
