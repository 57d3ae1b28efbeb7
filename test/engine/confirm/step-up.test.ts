import { expect, test } from '@jest/globals';
import { done, factsChanged, handler, refuse } from '../../../src/index.ts';
import type { JsonObject } from '../../../src/values/json.ts';
import { startWorld } from '../../support/world.ts';

const COUNTER = `
roles: { chemist: [drugs:approve] }
commands:
  - id: drug.dispense
    summary: Dispense a drug
    phrases: ['dispense {drug}']
    args: &args { drug: { type: id } }
    handler: dispense
    facts: &facts { restricted: Needs a pharmacist }
    step_up: &check { method: approval, scope: drugs:approve, when: { fact: restricted } }
  - id: drug.refill
    summary: Refill a drug
    phrases: ['refill {drug}']
    args: *args
    confirm: none
    handler: dispense
    facts: *facts
    step_up: *check
`;

async function startCounter() {
  const counter = {
    facts: { restricted: false } as JsonObject | null,
    /** What the facts become between their reading and the handler's lock. */
    underLock: undefined as JsonObject | undefined,
    dispensed: [] as unknown[],
  };
  const dispense = handler({
    facts: () => (counter.facts ? done(counter.facts) : refuse('sold_out')),
    run({ args, facts }) {
      counter.facts = counter.underLock ?? counter.facts;
      if (facts?.restricted !== counter.facts?.restricted) return factsChanged();
      if (args.drug === 'LATER' && facts?.restricted === false) return refuse('not_yet');
      counter.dispensed.push(facts);
      return done();
    },
  });
  const world = await startWorld({ files: { 'counter.yaml': COUNTER }, handlers: { dispense } });
  const chemist = await world.personWith('chemist');
  await chemist.say('hello');
  return { world, counter, chemist, patient: world.person() };
}

test('a fact decides whether a command needs approval, and is shown only when it does', async () => {
  const { world, counter, chemist, patient } = await startCounter();
  const plain = await patient.say('dispense aspirin');
  expect(plain.text).toContain('dispense ASPIRIN\n\nWithin');
  expect((await patient.confirm(plain)).text).toContain('*Done*');

  counter.facts = { restricted: true };
  const prompt = await patient.say('dispense codeine');
  expect((await patient.confirm(prompt)).text).toContain('*Approval needed*');
  const [request] = chemist.unread();
  for (const { text } of [prompt, request]) expect(text).toContain('CODEINE\nNeeds a pharmacist\n');
  expect(counter.dispensed).toHaveLength(1);
  await chemist.confirm(request);

  expect(counter.dispensed).toEqual([{ restricted: false }, { restricted: true }]);
  const accepted = (await world.evidence('type=command.accepted')).slice(-2);
  expect(accepted.map(({ data }) => data.step_up)).toEqual([null, 'approval']);
});

test('it holds with no prompt, through the API, and for again and retry', async () => {
  const { world, counter, patient } = await startCounter();
  const refilled = await patient.say('refill aspirin');
  expect(refilled.text).toContain('*Done*');
  const refused = await patient.say('refill later');
  counter.facts = null;
  expect((await patient.say('refill codeine')).text).toContain('sold out');

  counter.facts = {};
  const body = { command: 'drug.refill', actor_id: patient.number, args: { drug: 'opium' } };
  expect((await world.write('/v1/commands', body)).json.state).toBe('awaiting_approval');
  await world.settle();
  for (const reply of [
    await patient.say('refill codeine'),
    await patient.sayAndConfirm(`again ${refilled.commandId}`),
    await patient.sayAndConfirm(`retry ${refused.commandId}`),
  ])
    expect(reply.text).toContain('*Approval needed*');
  expect(counter.dispensed).toHaveLength(1);
});

test('a fact that is raised after the prompt, or under the lock, still needs its approval', async () => {
  const { counter, patient } = await startCounter();
  const prompt = await patient.say('dispense codeine');
  counter.facts = { restricted: true };
  const afterPrompt = await patient.confirm(prompt);

  [counter.facts, counter.underLock] = [{ restricted: false }, { restricted: true }];
  const underLock = await patient.say('refill codeine');

  for (const again of [afterPrompt, underLock]) {
    expect(again.text).toMatch(/Needs a pharmacist[^]*details have changed/);
    expect((await patient.confirm(again)).text).toContain('*Approval needed*');
  }
  expect(counter.dispensed).toEqual([]);
});

test('an approval does not cover a restricted item that the approver was not shown', async () => {
  const { counter, chemist, patient } = await startCounter();
  counter.facts = { restricted: ['codeine'] };
  await patient.say('refill basket');
  const [request] = chemist.unread();
  counter.facts = { restricted: ['codeine', 'opium'] };

  await chemist.confirm(request);
  await patient.confirm(patient.unread()[0]);

  expect(request.text).toContain('Needs a pharmacist: codeine\n');
  expect(chemist.unread()[0].text).toContain('Needs a pharmacist: codeine, opium\n');
  expect(counter.dispensed).toEqual([]);
});
