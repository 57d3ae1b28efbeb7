// What the keyring protects and a rotation does not know of is lost along with the old secret.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { PROTECTED_COLUMNS } from '../../../src/app/rotation/columns.ts';
import { startWorld } from '../../support/world.ts';

const SOURCE = new URL('../../../src/', import.meta.url);

/** Each file that makes a MAC or seals a value, with the columns that it writes them to. */
const WRITERS: Record<string, string[]> = {
  'access/api-tokens.ts': ['api_tokens.mac'],
  'access/connections.ts': ['tenants.sealed_connections'],
  'access/requests.ts': ['requests.sealed_answer'],
  'access/sessions.ts': ['console_sessions.mac'],
  'access/totp.ts': ['authenticators.sealed_secret'],
  'effects/callbacks/stored.ts': ['callbacks.sealed'],
  'effects/ledger.ts': ['effects.mac'],
  'engine/command/queries.ts': ['commands.mac'],
  'evidence/log/tree.ts': ['log_heads.mac'],
  'http/v1/evidence/subscriptions.ts': ['subscriptions.sealed_secret'],
  'keys/protected-column.ts': [],
  'people/sync/jobs.ts': ['job_parts.sealed_items'],
};

/** Each file that signs with a key that changes, with why its signatures outlive the change. */
const SIGNERS: Record<string, string> = {
  'access/sessions.ts':
    'A link is known by its hash. An unsent one is derived under each key in turn',
  'access/tokens.ts': 'A challenge names the key of its tokens and its code',
  'evidence/log/checkpoint.ts': 'Each key of the log vouches for the next',
};

const sources = readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => ({ name, text: readFileSync(new URL(name, SOURCE), 'utf8') }));
const filesWith = (pattern: RegExp) =>
  sources
    .filter(({ text }) => pattern.test(text))
    .map(({ name }) => name)
    .sort();
const listed = PROTECTED_COLUMNS.map(({ table, column }) => `${table}.${column}`).sort();

test('every use of the keyring is known to the rotation', () => {
  expect(filesWith(/keyring\s*\.(mac|seal)\(/i)).toEqual(Object.keys(WRITERS).sort());
  expect([...new Set(Object.values(WRITERS).flat())].sort()).toEqual(listed);
  expect(filesWith(/keyring\s*\.sign\(/i)).toEqual(Object.keys(SIGNERS).sort());
});

test('no MAC is checked by making it again, which fails for a row of the other secret', () => {
  expect(filesWith(/[=!]== [\w.#]*mac\(/)).toEqual([]);
});

test('every column of MACs or sealed values is listed, with its primary key', async () => {
  const { sql } = await startWorld();

  const columns = await sql(`
    SELECT c.relname AS table, a.attname AS column,
      (SELECT json_agg(k.attname ORDER BY array_position(i.indkey::int2[], k.attnum))
       FROM pg_index i, pg_attribute k WHERE i.indrelid = c.oid AND i.indisprimary
         AND k.attrelid = c.oid AND k.attnum = ANY(i.indkey)) AS key
    FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
    WHERE c.relnamespace = 'onceward'::regnamespace AND c.relkind = 'r' AND c.relname <> 'installation'
      AND a.attname ~ '(^|_)(mac|sealed)(_|$)' AND a.atttypid = 'text'::regtype`);

  expect(
    new Set(PROTECTED_COLUMNS.map(({ table, column, key }) => ({ table, column, key }))),
  ).toEqual(new Set(columns));
});
