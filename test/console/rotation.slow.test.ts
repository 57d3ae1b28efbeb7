import { expect, test } from '@jest/globals';
import { idOf, NEW, rotateIn, startBeforeRotation } from '../support/rotation.ts';
import { ADMIN_TOKEN } from '../support/world.ts';
import { describeInBrowser, open, press, shown } from './support.ts';

describeInBrowser('the verifier after a rotation', () => {
  test('verifies with the key that it remembers, and then keeps the new one', async () => {
    const world = await startBeforeRotation();
    const [{ id }] = await world.evidence();
    const page = await open(`${world.url()}/console/evidence/${id}#token=${ADMIN_TOKEN}`);
    await press(page, 'Verify this record');
    expect(await shown(page, 'Verified in this browser')).not.toContain('new key');

    await rotateIn(world);
    await page.reload();
    await press(page, 'Verify this record');

    expect(await shown(page, 'Verified in this browser')).toContain(
      `new key, onceward/${idOf(NEW)}`,
    );
    await page.reload();
    expect(await page.getByLabel('Verifier key').inputValue()).toContain(idOf(NEW));
  });
});
