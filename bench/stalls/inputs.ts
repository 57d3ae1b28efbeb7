// Inputs that come close to each stated limit.
import { readFileSync } from 'node:fs';
import { fromRoot } from '../../harness/paths.ts';
import { META_ACCOUNT } from '../../harness/settings.ts';
import { workbook } from '../../test/support/workbook.ts';

type Files = Record<string, string>;

export const times = <T>(length: number, make: (n: number) => T): T[] =>
  Array.from({ length }, (_, n) => make(n));

/** A made-up word for each number. */
const word = (n: number): string =>
  String(n).replace(/\d/g, (digit) => 'bakedifogulamenipotu'.slice(2 * +digit, 2 * +digit + 2));

export const people = (count: number, padding = 0): object[] =>
  times(count, (n) => ({
    source_id: `E${n}`,
    phone: `+${12_026_000_000 + n}`,
    name: `Person ${n}${'x'.repeat(padding)}`,
    roles: ['staff'],
  }));

export function sheet(count: number, kind: 'csv' | 'xlsx'): object {
  const rows = [
    ['source_id', 'phone', 'name', 'roles'],
    ...times(count, (n) => [`E${n}`, `+${12_026_000_000 + n}`, `Person ${n}`, 'staff']),
  ];
  const bytes = kind === 'csv' ? Buffer.from(rows.join('\n')) : workbook({ Staff: rows });
  return { name: `staff.${kind}`, base64: bytes.toString('base64') };
}

const ROLES = 'roles: { staff: [pay] }\ndefault_role: staff\n';

/** 1,000 commands that share their arguments by an anchor, with 20,000 examples. */
export function manyCommands(edition: number): Files {
  const args = '&args { amount: { type: money, currency: USD }, payee: { type: id } }';
  const command = (n: number): string => `  - id: ${word(n)}.send
    summary: Edition ${edition}
    phrases: ['${word(n)} {amount} to {payee}', 'send ${word(n)} {amount} {payee}']
    examples: [${times(20, (m) => `${word(n)} ${word(m * 7 + edition)} ${m} to acme`).join(', ')}]
    args: ${n === 0 ? args : '*args'}
    idempotency: { class: I3, shield: [S1] }
    http: { provider: bank, method: POST, path: /payouts }
`;
  return { 'all.yaml': `${ROLES}commands:\n${times(1000, command).join('')}` };
}

/** As many phrases as fit, in few commands. */
export function manyPhrases(edition: number): Files {
  const command = (n: number): string => `  - id: ${word(n)}.show
    summary: Edition ${edition}
    phrases: [${times(300, (m) => `'${word(n)} ${word(m)} {what}'`).join(', ')}]
    args: { what: { type: text } }
    idempotency: { class: I0 }
    reply: Fine
`;
  return { 'all.yaml': `${ROLES}commands:\n${times(100, command).join('')}` };
}

export function manyLanguages(): Files {
  const french = readFileSync(fromRoot('languages/fr.yaml'), 'utf8');
  const files = times(24, (n): [string, string] => [
    `language${n}.yaml`,
    french.replace(/^defines_language: .*/m, `defines_language: x${String.fromCharCode(97 + n)}`),
  ]);
  return { 'roles.yaml': ROLES, ...Object.fromEntries(files) };
}

let sent = 0;

/** One message from each of `senders` people. */
export function webhook(senders: number, body: string): object {
  const messages = times(senders, (n) => ({
    from: String(12_027_000_000 + n),
    id: `wamid.${sent++}`,
    timestamp: String(Math.floor(Date.now() / 1000)),
    type: 'text',
    text: { body },
  }));
  const metadata = { phone_number_id: META_ACCOUNT.phoneNumberId };
  const value = { messaging_product: 'whatsapp', metadata, messages };
  return {
    object: 'whatsapp_business_account',
    entry: [{ id: '1', changes: [{ field: 'messages', value }] }],
  };
}
