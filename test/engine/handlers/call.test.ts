import { expect, test } from '@jest/globals';
import { done, effectHandler, refuse } from '../../../src/index.ts';
import { after, HOUR } from '../../../src/values/time.ts';
import { startWorld } from '../../support/world.ts';

const REGISTRY = `
roles: { owner: [visits:approve] }
commands:
  - id: visit.refund
    summary: Refund a visit
    phrases: ['call off {day}']
    args: { day: { type: date, future: true } }
    step_up: { method: approval, scope: visits:approve }
    idempotency: { class: I3, shield: [S1] }
    effect: { provider: bank }
    handler: refund
`;

test('a deadline is judged by when the person asked, and settle knows the command', async () => {
  const seen: object[] = [];
  const refund = effectHandler({
    facts: ({ askedAt }) => (askedAt < deadline ? done({}) : refuse('too_late')),
    prepare({ askedAt, now, actor }) {
      seen.push({ phone: actor.phone, isInTime: askedAt < deadline, isPast: now > deadline });
      return done(actor.id);
    },
    call: async () => ({ kind: 'succeeded' }),
    settle: ({ args, actorId, request }) => void seen.push({ args, isSender: actorId === request }),
  });
  const world = await startWorld({ files: { 'visit.yaml': REGISTRY }, handlers: { refund } });
  const deadline = after(world.now(), HOUR);
  const [patient, owner] = [world.person(), await world.personWith('owner')];

  await owner.say('hi');
  expect((await patient.say('call off yesterday')).text).toContain('has already passed');
  const { commandId } = await patient.sayAndConfirm('call off 2099-01-05');
  await world.pass(2 * HOUR);
  await owner.say(`approve ${commandId}`);

  expect(seen).toEqual([
    { phone: patient.number, isInTime: true, isPast: true },
    { args: { day: '2099-01-05' }, isSender: true },
  ]);
});
