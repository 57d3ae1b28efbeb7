import { expect, test } from '@jest/globals';
import { bind, type Answer, type Question } from '../../../src/protocol/chat/question.ts';

const at = (milliseconds: number) => new Date(Date.UTC(2026, 11, 21) + milliseconds);

const prompt: Question = {
  kind: 'confirmation',
  id: 'challenge',
  commandId: 'C-1',
  messageId: 'wamid.1',
  since: at(0),
  sentAt: at(5300),
  isOpen: true,
  isLeftBehind: false,
};

// The replica that took the answer has a clock a little behind that of the one that sent the prompt.
test.each<[string, Partial<Answer>, string]>([
  ['a yes that quotes the prompt has seen it', { quotes: 'wamid.1' }, 'bound'],
  ['a bare yes may have been typed ahead', {}, 'too_early'],
  ['no clock is seconds behind', { quotes: 'wamid.1', writtenAt: at(2000) }, 'too_early'],
])('an answer that seems to come before its prompt: %s', (_, how, kind) => {
  const times = { writtenAt: at(5000), receivedAt: at(5250) };

  expect(bind({ form: 'yes', isForeign: false, ...times, ...how }, [prompt]).kind).toBe(kind);
});
