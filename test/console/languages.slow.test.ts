import { expect, test } from '@jest/globals';
import { describeInBrowser, follow, open, press, retype, shown, useDev } from './support.ts';

describeInBrowser('languages in the console', () => {
  const dev = useDev();

  test('a rewording is checked, published, and shown from right to left', async () => {
    const page = await open(dev.link);
    await follow(page, 'Registry');
    await follow(page, 'Edit');
    await press(page, 'Add a file…');
    await page.getByLabel('Name').fill('ar.yaml');
    await press(page, 'Add');
    const texts = 'texts:\n  button: { confirm: أوافق }\n  command: { confirmSimple: اضغط }';
    await retype(page, 'ar.yaml', `defines_language: ar\n${texts}`);
    await press(page, 'Review and publish…');
    expect(await shown(page, 'it lacks {time}, {code}')).toContain('ar.yaml:4');
    await press(page, 'Publish');
    await shown(page, 'Revision 2 is live');

    await follow(page, 'Simulator');
    await follow(page, 'Customer');
    for (const [text, answer] of [
      ['language arabic', 'سأكتب لك'],
      ['order ٢ latte', 'خلال 5 دقائق'],
    ]) {
      await page.getByRole('textbox', { name: 'Message' }).fill(text);
      await page.keyboard.press('Enter');
      await shown(page, answer);
    }
    await press(page, 'أوافق');
    await shown(page, 'Order ORD-1');
  });
});
