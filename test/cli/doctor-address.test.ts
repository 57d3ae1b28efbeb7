import { expect, test } from '@jest/globals';
import { readMigrationSettings } from '../../src/app/settings/read.ts';
import { slipIn } from '../../src/cli/subcommands/doctor/database-address.ts';

test.each(['app:p@ss#w/d@db:5432/shop', 'app:12/34@db/shop', 'app:why?@db/shop?sslmode=require'])(
  'the password in %s is refused before anything connects',
  (rest) =>
    expect(() => readMigrationSettings({ DATABASE_URL: `postgres://${rest}` })).toThrow(/%23/),
);

test.each([
  ['app:pw@db/shop?sslmode=require?pgbouncer=true', 'second ?'],
  ['app:pw@db/shop?sslmode=verify_full', 'unknown sslmode'],
])('%s is explained', (rest, words) => {
  expect(slipIn(`postgres://${rest}`)?.detail).toContain(words);
});

test.each([
  'app:p@ss%23@db:5432/shop',
  'app@corp:pw@db/shop?sslmode=verify-full&sslrootcert=/home/a@corp/ca.crt&pgbouncer=true',
  'app:pw@/shop?host=/cloudsql/project:region:db',
  'app:pw@[::1]:5432/a@b',
])('%s is left alone', (rest) => {
  const DATABASE_URL = `postgresql://${rest}`;
  expect(slipIn(DATABASE_URL)).toBeUndefined();
  expect(readMigrationSettings({ DATABASE_URL })).toMatchObject({ DATABASE_URL });
});
