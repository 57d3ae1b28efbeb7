import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { URI } from 'otpauth';
import { findingsOf } from '../support/contracts.ts';
import { startWorld } from '../support/world.ts';
import { chats, codeIn, doneAs, released, upgrade } from './released.ts';

describe('a database written by the released main', () => {
  test('carries on with its open prompts and questions', async () => {
    const { world, people, paid } = await upgrade();

    expect(chats.typo.last.text).toContain('Did you mean');
    await people.typo.say('yes');
    expect(paid()).toEqual([]);

    expect((await people.tap.confirm(chats.tap.last)).text).toContain(doneAs('tap'));
    const code = `confirm ${codeIn(chats.code.last)}`;
    expect((await people.code.say(code)).text).toContain(doneAs('code'));
    expect((await people.yes.say('yes')).text).toContain(doneAs('yes'));
    await people.quote.say('tip 1000 to newer');
    const quote = { context: { id: chats.quote.last.id } };
    expect((await people.quote.say('yes', quote)).text).toContain(doneAs('quote'));

    const totp = URI.parse(released.totp).generate({ timestamp: world.now().getTime() });
    expect((await people.totp.say(totp)).text).toContain(doneAs('totp'));
    await people.argument.sayAndConfirm('argument');

    const [first, second] = released.approvalRequests;
    await people.manager.confirm(first);
    await people.manager.say(`approve ${second.commandId}`);

    expect(paid()).toEqual([
      'TAP 500',
      'CODE 500',
      'YES 500',
      'QUOTE 500',
      'TOTP 800',
      'ARGUMENT 700',
      'TAPPED 60000',
      'TYPED 70000',
    ]);
  });

  test("confirms the shop's prompts, replays its keys, and keeps its holds", async () => {
    const { world, people, paid } = await upgrade();

    expect(chats.order.last.text + chats.bill.last.text).not.toContain('$');
    const ordered = await people.order.say('yes');
    expect(ordered.text).toContain(doneAs('order'));
    expect(ordered.text).toContain('ORD-2');
    expect((await people.bill.confirm(chats.bill.last)).text).toContain(doneAs('bill'));
    expect(await world.sql('SELECT order_id, cents, state FROM shop.movements')).toEqual([
      { order_id: 'ORD-1', cents: 450, state: 'moved' },
    ]);

    const replay = await people.paid.say('Tip $9.00 to PAID');
    expect(replay.text).toContain(chats.paid.last.text);
    expect(replay.text).toContain('already done');

    expect((await people.moved.say('pay 20 to held')).text).toContain('not allowed');
    expect(paid()).toEqual([]);
    await people.admin.sayAndConfirm(/reinstate A-\w+/.exec(chats.admin.last.text)![0]);
    await people.moved.sayAndConfirm('pay 20 to held');
    expect(paid()).toEqual(['HELD 2000']);
  });

  test('has evidence that still verifies, and shows no open code', async () => {
    const { world, service, people } = await upgrade();

    const queued = await world.evidence('type=reply.queued');
    expect(queued.length).toBeGreaterThan(20);
    let shown = '';
    for (const id of new Set(queued.map(({ command_id }) => command_id))) {
      const { json, text } = await world.api(`/v1/commands/${id}/replies`);
      const recorded = queued.filter(({ command_id }) => command_id === id);
      expect(json.items.map(({ digest }) => digest).sort()).toEqual(
        recorded.map(({ data }) => data.digest).sort(),
      );
      shown += text;
    }
    expect(shown).toContain('tip $5.00 to CODE');
    for (const name of ['tap', 'code', 'yes', 'quote', 'order', 'bill']) {
      expect(shown).not.toContain(`confirm ${codeIn(chats[name].last)}`);
      expect(shown).not.toContain(chats[name].last.buttons[0].id);
    }
    expect(await findingsOf(service)).toEqual([]);

    await people.tap.confirm(chats.tap.last);
    await world.seal();
    writeFileSync(join(world.folder, 'before'), released.checkpoint);
    expect(await world.cli('evidence', 'export', 'after')).toMatchObject({ code: 0 });
    const trusted = ['--key', released.logKey, '--since', 'before'];
    expect(await world.cli('evidence', 'verify', 'after', ...trusted)).toMatchObject({ code: 0 });
  });
});

test('the tables take no writes under the first release’s name, which an address may still give', async () => {
  const world = await startWorld();
  const asFirstRelease = `SET LOCAL application_name = onceward; DELETE FROM onceward.installation`;

  await expect(world.sql(asFirstRelease)).rejects.toMatchObject({ code: '57P03' });
  await world.replica({ DATABASE_URL: `${world.database.url}?application_name=onceward` });
});
