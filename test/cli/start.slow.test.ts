import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { runCli } from '../support/process.ts';
import { startWorld } from '../support/world.ts';

test('serve names every missing or bad setting at once, from a .env saved on Windows too', async () => {
  const { folder } = await startWorld({ start: false });
  const lines = [
    '\ufeffPORT=http',
    'DATABASE_URL=postgresql://127.0.0.1/none',
    'ONCEWARD_CONFIRM_TTL=5',
    'PROVIDER_BANK_URL=bank',
    'WHATSAPP_APP_SECRET="set"',
    'HOST=',
  ];
  writeFileSync(join(folder, '.env'), lines.join('\r\n'), 'utf16le');
  const { code, output } = await runCli(['serve'], {}, folder);

  expect(code).toBe(1);
  expect(
    output
      .match(/^ {2}\w+/gm)!
      .map((name) => name.trim())
      .sort(),
  ).toEqual([
    'ONCEWARD_ADMIN_TOKEN',
    'ONCEWARD_CONFIRM_TTL',
    'ONCEWARD_SECRET',
    'PORT',
    'PROVIDER_BANK_URL',
    'WHATSAPP_ACCESS_TOKEN',
    'WHATSAPP_PHONE_NUMBER_ID',
    'WHATSAPP_VERIFY_TOKEN',
  ]);
});

test('dev refuses the database of a real service', async () => {
  const world = await startWorld();
  expect(await world.cli('dev')).toEqual({
    code: 1,
    output: expect.stringContaining('used by `onceward serve`'),
  });
});
