import { expect, test } from '@jest/globals';
import { periodText } from '../../src/cli/subcommands/evidence/verify-sheet.ts';

test.each([
  [
    'America/Sao_Paulo',
    '2026-12-01T03:00Z',
    '2027-01-01T03:00Z',
    'from 2026-12-01 through 2026-12-31',
  ],
  ['Europe/Berlin', '2026-02-28T23:00Z', '2026-03-31T22:00Z', 'from 2026-03-01 through 2026-03-31'],
  [
    'UTC',
    '2026-12-01T00:00:01Z',
    '2026-12-31T12:00Z',
    'from 2026-12-01T00:00:01.000Z before 2026-12-31T12:00:00.000Z',
  ],
])('in %s, a sheet from %s to %s covers the payments %s', (timeZone, from, to, text) => {
  expect(periodText({ timeZone, from: new Date(from), to: new Date(to) })).toBe(text);
});
