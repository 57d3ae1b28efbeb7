import { expect, test } from '@jest/globals';
import { readAddress } from '../../../src/store/connection/address.ts';
import { CONNECTIONS, poolSizeOf, shareOf } from '../../../src/store/connection/pool-size.ts';

const BASE = 'postgresql://app:p%40ss word@db.example:5432/shop';

test.each([
  ['', ''],
  ['?sslmode=require&channel_binding=require', '?channel_binding=require&sslmode=verify-full'],
  ['?sslmode=prefer', '?sslmode=verify-full'],
  ['?sslmode=verify-ca', '?sslmode=verify-full'],
  ['?sslmode=require&sslrootcert=/a/ca.pem', '?sslrootcert=/a/ca.pem&sslmode=verify-full'],
  ['?sslmode=verify-ca&sslrootcert=ca', '?sslmode=verify-ca&sslrootcert=ca&uselibpqcompat=true'],
  ['?sslrootcert=system', '?sslmode=verify-full'],
  ['?sslmode=require&uselibpqcompat=true', '?sslmode=require&uselibpqcompat=true'],
  ['?sslmode=disable', '?sslmode=disable'],
  ['?lock_timeout=1&options=-c%20a=b&query_timeout=9', '?options=-c%20a=b'],
])('for %j the driver is given %j', (query, given) => {
  expect(readAddress(BASE + query).connectionString).toBe(BASE + given);
});

test.each([
  ['', undefined],
  ['?pgbouncer=true', true],
  ['?schema=public&pgbouncer=1', true],
  ['?pgbouncer=false', false],
])('%j says of a pooler: %s', (query, isPooled) => {
  expect(readAddress(BASE + query).isPooled).toBe(isPooled);
});

test('a timeout in the address replaces ours, and the server is given time to apply it', () => {
  expect(readAddress(`${BASE}?statement_timeout=60000&lock_timeout=soon`)).toMatchObject({
    timeouts: { statement_timeout: 60_000, lock_timeout: 8000 },
    silentForMs: 65_000,
  });
});

test('at every size the pools add up, and turns leave connections for other work', () => {
  for (let total = CONNECTIONS.least; total <= CONNECTIONS.most; total++) {
    const size = poolSizeOf(total);
    expect(size.main + size.spare).toBe(total);
    expect(Math.min(size.spare, size.main - shareOf(size))).toBeGreaterThanOrEqual(2);
  }
  expect(poolSizeOf(CONNECTIONS.usual)).toEqual({ main: 20, spare: 4 });
});
