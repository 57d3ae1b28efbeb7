import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readSheet } from '../../src/people/sync/sheet/read.ts';
import { sync } from '../support/http.ts';
import { startWorld } from '../support/world.ts';

const NEWER = `First Name,Middle Name,Last Name,Organization Name,Notes,Labels,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value
Ana,,Peña,,"Mornings,
not Fridays",Shop ::: Admin ::: * myContacts,Home,+1 202-555-0001,* Mobile,\u202a+1 202-555-1234\u202c
,,,Acme,,Shop ::: * myContacts,,(202) 555-1235 ::: +1 202-555-1235,,
Bo,,,,,* myContacts,Mobile,+1 202-555-1236 ::: +1 202-555-0002,,
Cy,,,,,* myContacts,Work Fax,+1 202-555-0003,,
`;
const OLDER = NEWER.replace(
  /.*/,
  'Given Name,Additional Name,Family Name,Organization 1 - Name,Notes,Group Membership,Phone 1 - Type,Phone 1 - Value,Phone 2 - Type,Phone 2 - Value',
);
const read = (bytes: Buffer, choices = {}) =>
  readSheet(bytes, { file: 'contacts.csv', maxRows: 10, ...choices });

test.each([
  ['newer', Buffer.from(NEWER)],
  ['older', Buffer.from(`\ufeff${OLDER}`, 'utf16le')],
])('the %s layout gives each contact a name and their likeliest phone', async (_, bytes) => {
  expect(await read(bytes)).toEqual({
    rows: [
      { line: 2, item: { name: 'Ana Peña', phone: '+1 202-555-1234', add_roles: [] } },
      { line: 4, item: { name: 'Acme', phone: '+1 202-555-1235', add_roles: [] } },
      {
        line: 5,
        item: { name: 'Bo', phone: '+1 202-555-1236', add_roles: [] },
        remark: expect.stringContaining('several'),
      },
    ],
    labels: ['Admin', 'Shop'],
    ignored: ['Notes'],
    notes: ['Contacts with no phone are left out: 1'],
  });
});

test('a label that nobody has, or a choice for another kind of file, is refused', async () => {
  await expect(read(Buffer.from(NEWER), { label: 'Shpo' })).rejects.toThrow('Admin, Shop');
  await expect(read(Buffer.from('id,phone,roles'), { roles: ['boss'] })).rejects.toThrow(
    'only for',
  );
});

test('contacts gain roles, lose none, stay blocked, and can still be synced by an id', async () => {
  const world = await startWorld();
  const person = async (phone: string) => (await world.api(`/v1/actors/${phone}`)).json;
  await sync(world, [{ source_id: 'E1', phone: '+12025551234', roles: ['admin'], active: false }]);
  writeFileSync(join(world.folder, 'contacts.csv'), NEWER);

  const { code, output } = await world.cli(
    'actors',
    'import',
    'contacts.csv',
    '--label',
    'shop',
    '--roles',
    'boss',
  );

  expect([code, output]).toEqual([0, expect.stringContaining('2 rows: 2 accepted')]);
  expect(await person('+12025551234')).toMatchObject({
    name: 'Ana Peña',
    source_id: 'E1',
    roles: ['admin', 'boss'],
    active: false,
  });
  expect(await person('+12025551235')).toMatchObject({ roles: ['clerk', 'boss'], active: true });
  expect((await person('+12025551236')).status).toBe(404);
  expect(await sync(world, [{ source_id: 'E2', phone: '+12025551235', roles: [] }])).toMatchObject([
    { status: 'ACCEPTED' },
  ]);
});
