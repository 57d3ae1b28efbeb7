import { expect, test } from '@jest/globals';
import { remedyFor } from '../../src/whatsapp/errors.ts';
import { readError } from '../../src/whatsapp/fields.ts';

test.each([
  ['slow_number', [4, 80007, 130429, 131057]],
  ['slow_person', [131056]],
  ['wait_for_meta', [1, 2, 131000, 131016, 133004]],
  ['retry', [999_999, null]],
  [
    'call_operator',
    [0, 3, 10, 33, 190, 200, 299, 368, 131005, 131031, 131037, 131042, 131045, 131048, 133010],
  ],
  ['wait_for_person', [131047]],
  ['give_up', [100, 130472, 131008, 131026, 131030, 131050, 131053, 132000, 132999, 137000]],
])('the codes whose remedy for a message is %s', (remedy, codes) => {
  expect(codes.filter((code) => remedyFor({ code }) !== remedy)).toEqual([]);
});

test.each([
  ['hold_templates', [131042, 131048, 131064]],
  ['fix_template', [100, 132000, 132001, 132015, 132016]],
  ['wait_a_day', [131049]],
  ['give_up', [131026, 131050]],
])('the codes whose remedy for a template is %s', (remedy, codes) => {
  expect(codes.filter((code) => remedyFor({ code }, 'template') !== remedy)).toEqual([]);
});

test('the HTTP status counts only where the code is unknown', () => {
  const remedies = [999_999, 131026].map((code) => remedyFor({ code, http_status: 503 }));

  expect(remedies).toEqual(['wait_for_meta', 'give_up']);
});

test.each([[undefined], ['text'], [{ code: {}, error_data: 7 }], [{ code: '1e3' }]])(
  'an error of the shape %j has no code',
  (item) => expect(readError(item)).toEqual({ code: null }),
);
