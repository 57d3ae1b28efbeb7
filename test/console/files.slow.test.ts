import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { HOME, startFiles } from '../support/files.ts';
import { ADMIN_TOKEN } from '../support/world.ts';
import { describeInBrowser, follow, open, press, shown, useDev } from './support.ts';

describeInBrowser('files and locations in the console', () => {
  test("a command's page shows its photo and its place, and their names stay text", async () => {
    const { world, customer } = await startFiles();
    const page = await open(`${world.url()}/console/#token=${ADMIN_TOKEN}`);
    const photo = await page.screenshot({ type: 'jpeg', quality: 30 });
    await customer.sendLocation({ ...HOME, name: '<b>Home</b>' });
    const { commandId } = await customer.sendFile(photo, { caption: 'deliver' });

    await page.goto(`${world.url()}/console/commands/${commandId}`);

    const image = page.getByAltText('The image that was sent as photo');
    expect(
      await image.evaluate((img: HTMLImageElement) => img.decode().then(() => img.naturalWidth)),
    ).toBe(page.viewportSize()!.width);
    expect(await shown(page, 'Location: place')).toContain('📍 <b>Home</b>, Av. Paulista 1578');
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download')]);
    expect(download.suggestedFilename()).toBe(`${commandId}-photo.jpg`);
    expect(readFileSync(await download.path())).toEqual(photo);
  });
});

describeInBrowser("the simulator's attachments", () => {
  const dev = useDev();

  test('a file with its caption, a location and a cart each reach the service', async () => {
    const page = await open(dev.link);
    await follow(page, 'Simulator');
    await page.getByText('Attach a file').click();

    await page.getByRole('textbox', { name: 'Message' }).fill('look');
    await page.getByLabel('Photo or document').setInputFiles({
      name: 'a.pdf',
      mimeType: 'application/pdf',
      buffer: Buffer.alloc(2_000_000),
    });
    await shown(page, /📎 a.pdf\s+look/);
    await press(page, 'Send location');
    await press(page, 'Send cart');

    // The shop has no command that takes any of them.
    await page.getByText('only read typed messages').nth(2).waitFor();
    expect(await shown(page, '🛒 2 aspirin')).toContain('📍 -23.5614');
  });
});
