import { expect, test } from '@jest/globals';
import type { Page } from 'playwright-core';
import { describeInBrowser, follow, open, press, shown, useDev } from './support.ts';

async function say(page: Page, text: string) {
  await page.getByRole('textbox', { name: 'Message' }).fill(text);
  await page.keyboard.press('Enter');
}

describeInBrowser('conversations in the console', () => {
  const dev = useDev();

  test('staff answer someone who asked for a person, and hand them back', async () => {
    const [phone, desk] = [await open(dev.link), await open(dev.link)];
    await follow(phone, 'Simulator');
    await say(phone, 'order 2 espresso');
    await shown(phone, 'To confirm');
    await say(phone, 'agent');
    await shown(phone, 'I have asked our team');
    await say(phone, '<img src=x> is it *decaf*?');

    await follow(desk, 'Conversations');
    await shown(desk, 'Waiting');
    await desk.getByRole('row').getByRole('link').click();
    expect(await shown(desk, '<img src=x> is it *decaf*?')).toContain('confirm ••••••');
    await desk.getByLabel('Your answer').fill('It is not.\nShall I ask the barista?');
    await press(desk, 'Send');
    await shown(phone, /> Shall I ask the barista/);
    await phone.getByLabel('What the business writes by hand').fill('One moment');
    await press(phone, 'Write');
    await shown(desk, 'One moment');
    expect(await desk.getByLabel('Your answer').inputValue()).toBe('');

    await desk.setViewportSize({ width: 375, height: 720 });
    expect(await desk.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    await press(desk, 'Hand back');
    await shown(desk, 'With the bot');
    await shown(phone, 'You are talking to the bot again');
  });
});
