import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import type { Engine } from '../../src/engine/command/work.ts';
import { HandlerConcurrency } from '../../src/scheduling/handler-concurrency.ts';
import { DueWork } from '../../src/workers/due-work.ts';
import { gate } from '../support/until.ts';

// The database is scripted, since only that can place a call's end inside one look at the ledger.
test('a drain reports a call that ended while it looked, so that its next step is waited for', async () => {
  const [call, look] = [gate(), gate()];
  const looks = [
    async () => [{ tenant_id: 'default', command_id: 'C-1', provider: 'bank' }],
    () => look.pass().then(() => []),
  ];
  const db = {
    query: async (text: string) => (text.includes('onceward.effects') && looks.shift()?.()) || [],
  };
  const failures: unknown[] = [];
  const engine = {
    db,
    effectSteps: { run: () => call.pass() },
    handlerConcurrency: new HandlerConcurrency(),
    clock: { now: () => new Date() },
  } as unknown as Engine;
  const due = new DueWork(engine, 32, (error) => failures.push(error));
  await due.effects.run();

  const draining = due.drain();
  await look.reached;
  call.open();
  await tick();
  look.open();

  expect([await draining, await due.drain(), failures]).toEqual([true, false, []]);
});
