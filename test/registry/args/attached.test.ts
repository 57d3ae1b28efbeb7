import { expect, test } from '@jest/globals';
import { checkLocation, readLocation } from '../../../src/registry/args/types/location.ts';
import { buildRegistry } from '../../../src/registry/registry.ts';
import { changesKeys } from '../../../src/registry/revisions/key-changes.ts';
import { typingsOf } from '../../../src/registry/typings.ts';
import { fileTypeOf } from '../../../src/values/file-kinds.ts';

const build = (args: string, phrase = 'send') =>
  buildRegistry({
    'a.yaml': `commands: [{ id: a.send, summary: Send, phrases: ['${phrase}'], handler: send, args: { ${args} } }]`,
  });

test.each([
  ['\xff\xd8\xff\xe1', 'image/jpeg'],
  ['\x89PNG\r\n\x1a\n', 'image/png'],
  ['RIFF\n\0\0\0WEBPVP8', 'image/webp'],
  ['\0\0\0\x18ftypheic', 'image/heic'],
  ['%PDF-1.4', 'application/pdf'],
  ['PK\x03\x04\0[Content_Types].xml\0xl/workbook.xml', expect.stringMatching(/spreadsheetml/)],
  ['<svg onload="alert(1)"/>', 'text/plain'],
  ['PK\x03\x04\0any.zip', undefined],
  ['\0\0\0\x18ftypmp42', undefined],
  ['MZ\x90\0', undefined],
  ['', undefined],
])('the bytes %j are %s', (bytes, mimeType) => {
  expect(fileTypeOf(Buffer.from(bytes, 'latin1'))?.mimeType).toEqual(mimeType);
});

test.each([
  ['-23.561399, -46.656571', [-23.5614, -46.65657]],
  ['📍 1.50000, 103.80000', [1.5, 103.8]],
  ['https://maps.example/?q=-1.2921%2C36.8219&z=17', [-1.2921, 36.8219]],
  ['-0.000001 0.000', [0, 0]],
  ['https://maps.example/@-1.2921,36.8219,17z', undefined],
  ['12.50, 3.99', undefined],
  ['91.000, 0.000', undefined],
  ['Main Street 12', undefined],
])('%s is the place %j', (typed, place) => {
  const reading = readLocation(typed);
  expect(reading).toEqual(
    place ? { value: { latitude: place[0], longitude: place[1] } } : { problem: 'unreadable' },
  );
  if ('value' in reading) expect(checkLocation(reading.value)).toEqual(reading);
});

test.each([
  ['photo: { type: file }', 'send {photo}', /not typed/],
  ['photo: { type: file, max_mb: 100 }', 'send', /0.01 to 25/],
  ['photo: { type: file, accept: [] }', 'send', /at least one kind/],
  ['place: { type: location, default: home }', 'send', /default/],
])('%s with the phrase %s is refused', (args, phrase, problem) => {
  expect(JSON.stringify(build(args, phrase).problems)).toMatch(problem);
});

test('both types have typings, and their limits are no part of a key', () => {
  const command = (args: string) => build(args).registry!.commands.get('a.send')!;
  expect(
    typingsOf(build('photo: { type: file, required: false }, place: { type: location }').registry!),
  ).toContain('photo: string | null;\n    place: { latitude: number; longitude: number };');
  const before = command('photo: { type: file }');
  expect(changesKeys(before, command('photo: { type: file, accept: [pdf], max_mb: 1 }'))).toBe(
    false,
  );
  expect(changesKeys(before, command('photo: { type: location }'))).toBe(true);
});
