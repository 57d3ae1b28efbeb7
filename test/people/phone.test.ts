import { expect, test } from '@jest/globals';
import { homeOf, readListedPhone } from '../../src/people/sync/phone.ts';
import { sync } from '../support/http.ts';
import { startWorld } from '../support/world.ts';

test.each([
  ['UTC', '+51 98765-4321', '+51987654321', undefined],
  ['UTC', '0055 11 98765-4321', '+5511987654321', undefined],
  ['UTC', '51 98765-4321', '+51987654321', 'Peru'],
  ['UTC', '(11) 98765-4321', undefined, undefined],
  ['America/Sao_Paulo', '(51) 98765-4321', '+5551987654321', undefined],
  ['America/Sao_Paulo', '011 98765-4321', '+5511987654321', undefined],
  ['America/Sao_Paulo', '55 98765-4321', '+5555987654321', undefined],
  ['America/Sao_Paulo', '5511987654321.0', '+5511987654321', undefined],
  ['America/Sao_Paulo', '51 98765-4321', '+5551987654321', 'Peru'],
  ['America/Sao_Paulo', '447911123456', '+447911123456', 'is read as a number of'],
  ['America/Sao_Paulo', '98765-4321', undefined, undefined],
  ['America/Lima', '51 98765-4321', '+51987654321', undefined],
  ['Asia/Kolkata', '098765 43210', '+919876543210', undefined],
  ['Africa/Nairobi', '712345678', '+254712345678', undefined],
  ['US/Eastern', '(202) 555-0123', '+12025550123', undefined],
  ['America/Mexico_City', '5215512345678', '+5215512345678', undefined],
  ['Europe/Berlin', '4915123456789', '+4915123456789', undefined],
  ['Europe/Berlin', '34612345678', '+34612345678', 'Spain'],
])('in %s, %s is %s', (zone, typed, phone, remark) => {
  const reading = readListedPhone(typed, homeOf(zone));
  expect([reading?.phone, reading?.remark]).toEqual([
    phone,
    remark && expect.stringContaining(remark),
  ]);
});

test('a time zone moves nobody to another number, and a named country does', async () => {
  const world = await startWorld({ env: { ONCEWARD_TIME_ZONE: 'America/Sao_Paulo' } });
  const ana = { source_id: 'E1', phone: '51987654321', roles: ['boss'] };
  const phone = async () => (await world.api('/v1/actors?source_id=E1')).json.items[0].phone;
  await sync(world, [{ ...ana, phone: '+51987654321' }]);

  expect(await sync(world, [ana])).toMatchObject([{ detail: expect.stringContaining('Peru') }]);
  expect(await phone()).toBe('+51987654321');
  await world.write('/v1/actors/batch?mode=bulk', { items: [ana], country: 'BR' });
  await world.settle();
  expect(await phone()).toBe('+5551987654321');
});
