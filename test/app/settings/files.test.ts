import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from '@jest/globals';
import { layered } from '../../../src/app/environment.ts';
import { remarksOnFiles } from '../../../src/app/settings/files.ts';
import {
  canHaveFile,
  readClientSettings,
  readLocalSettings,
  readSettings,
  readTenantSettings,
} from '../../../src/app/settings/read.ts';
import { SETTING_NAMES } from '../../../src/app/settings/schema.ts';

const folder = mkdtempSync(join(tmpdir(), 'onceward-secrets-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(content: string | Buffer) {
  const path = join(folder, crypto.randomUUID());
  writeFileSync(path, content);
  return path;
}

const MISSING = join(folder, 'hunter2');
const REQUIRED = {
  WHATSAPP_APP_SECRET: 'a',
  WHATSAPP_VERIFY_TOKEN: 'b',
  WHATSAPP_ACCESS_TOKEN: 'c',
  WHATSAPP_PHONE_NUMBER_ID: '1',
};

test('settings from files are those that the same values give directly', () => {
  const values = {
    ...REQUIRED,
    DATABASE_URL: 'postgresql://app:p%23ss@db/shop',
    ONCEWARD_SECRET: 's'.repeat(32),
    ONCEWARD_ADMIN_TOKEN: 't'.repeat(16),
    ONCEWARD_MODEL_KEY: 'model',
    STRIPE_SECRET_KEY: 'sk_test',
    PROVIDER_MY_BANK_URL: 'https://bank.example',
    PROVIDER_MY_BANK_BASIC: 'user:pass #word',
    PROVIDER_MY_BANK_CALLBACK_PATH: 'p'.repeat(24),
  };
  const files = Object.entries(values).map(([name, value]) => [`${name}_FILE`, file(`${value}\n`)]);

  expect(readSettings(Object.fromEntries(files))).toEqual(readSettings(values));
  expect(SETTING_NAMES.filter((name) => !canHaveFile(name))).toEqual(['HOST', 'PORT']);
});

test.each(['key', 'key\n', 'key\r\n\r\n', '\ufeffkey', Buffer.from('\ufeffkey\r\n', 'utf16le')])(
  'a file saved as %j holds the key alone',
  (content) => {
    const settings = readSettings({ ...REQUIRED, ONCEWARD_MODEL_KEY_FILE: file(content) });
    expect(settings.ONCEWARD_MODEL_KEY).toBe('key');
  },
);

test.each([
  ['does not exist', MISSING],
  ['is empty', file(' \n')],
  ['a folder', folder],
  ['not text', file(Buffer.from([1, 2, 3, 200]))],
  ['more than 64 KB', file('x'.repeat(70_000))],
])('a file that %s is one error, and never a setting that is left out', (problem, path) => {
  for (const name of ['DATABASE_URL', 'WHATSAPP_APP_SECRET', 'PROVIDER_BANK_TOKEN'])
    expect(() => readSettings({ ...REQUIRED, [name]: '', [`${name}_FILE`]: path })).toThrow(
      new RegExp(`\\.env:\\n {2}${name}_FILE: (?!.*hunter2).*${problem}.*$`),
    );
});

test('both forms in one place must agree, and of two places the upper wins', () => {
  const [direct, filed] = [
    { STRIPE_SECRET_KEY: 'direct' },
    { STRIPE_SECRET_KEY_FILE: file('filed') },
  ];
  const keyOf = (...layers: Record<string, string>[]) =>
    readSettings(layered(REQUIRED, ...layers)).STRIPE_SECRET_KEY;

  expect(() => keyOf({ ...direct, ...filed })).toThrow('STRIPE_SECRET_KEY is set too');
  expect(keyOf({ ...filed, STRIPE_SECRET_KEY: 'filed' })).toBe('filed');
  expect(keyOf({ ...filed, STRIPE_SECRET_KEY: '' })).toBe('filed');
  expect([keyOf(direct, filed), keyOf(filed, direct)]).toEqual(['filed', 'direct']);
  expect(keyOf(direct, { STRIPE_SECRET_KEY_FILE: '' })).toBe('direct');
});

test("a provider's option that ends in _FILE keeps its path, and adds the content if there is any", () => {
  const environment = {
    ...REQUIRED,
    PROVIDER_BANK_URL: 'https://bank.example',
    PROVIDER_BANK_OPTION_PASSKEY_FILE: file('key\n'),
    PROVIDER_BANK_OPTION_LOG_FILE: MISSING,
  };

  expect(readSettings(environment).providers.get('bank')?.options).toEqual({
    passkey: 'key',
    passkey_file: environment.PROVIDER_BANK_OPTION_PASSKEY_FILE,
    log_file: MISSING,
  });
  expect(remarksOnFiles(environment, canHaveFile)).toEqual([
    expect.stringMatching(/LOG_FILE: .*not exist/),
  ]);
});

test("a subcommand reads its own secrets' files, and needs no others", () => {
  const server = { DATABASE_URL_FILE: MISSING, ONCEWARD_ADMIN_TOKEN_FILE: MISSING };

  expect(readLocalSettings(server).ONCEWARD_REGISTRY).toBe('registry');
  expect(readClientSettings({ ...server, ONCEWARD_TOKEN_FILE: file('mine\n') })).toEqual({
    ONCEWARD_TOKEN: 'mine',
  });
  expect(() => readClientSettings(server)).toThrow('ONCEWARD_ADMIN_TOKEN_FILE');
  expect(
    readTenantSettings({ ...server, TENANT_PROVIDER_BANK_TOKEN_FILE: file('theirs') }),
  ).toMatchObject({ TENANT_PROVIDER_BANK_TOKEN: 'theirs' });
  expect(() => readTenantSettings({ TENANT_APP_SECRET_FILE: MISSING })).toThrow('not exist');
});

test.each([
  ['STRIPE_SECRET_KEY', 'STRIPE_SECRET_KEY=hunter2', '"STRIPE_SECRET_KEY="'],
  ['PROVIDER_BANK_TOKEN', 'export PROVIDER_BANK_TOKEN = "hunter2"', '"PROVIDER_BANK_TOKEN="'],
  ['STRIPE_SECRET_KEY', '# Production\nPORT=80\nDATABASE_URL=hunter2', '"DATABASE_URL="'],
  ['STRIPE_SECRET_KEY', '"hunter2"', 'in quotes'],
  ['ONCEWARD_SECRET', 'ONCEWARD_SECRET=hunter2', 'rotate it'],
])('a file for %s that holds %j gets a warning, which shows no secret', (name, content, words) => {
  const remarks = remarksOnFiles({ [`${name}_FILE`]: file(`${content}\n`) }, canHaveFile);

  expect(remarks).toEqual([expect.stringMatching(`^${name}_FILE: (?!.*hunter2).*${words}`)]);
});

test.each(['aHVudGVyMg==', 'HUNTER_2=', 'postgres://db/shop?sslmode=require', `it's "so"`])(
  'a file that holds %j gets no warning',
  (content) =>
    expect(remarksOnFiles({ STRIPE_SECRET_KEY_FILE: file(content) }, canHaveFile)).toEqual([]),
);

test('an address whose file is missing is reported once', () => {
  const bank = { PROVIDER_BANK_URL_FILE: MISSING, PROVIDER_BANK_CALLBACK_PATH: 'p'.repeat(24) };

  expect(() => readSettings({ ...REQUIRED, ...bank })).toThrow(
    /\.env:\n {2}PROVIDER_BANK_URL_FILE: .*$/,
  );
});
