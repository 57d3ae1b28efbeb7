import { expect, test } from '@jest/globals';
import { requestIn } from '../../../src/conversation/takeover/requests.ts';
import { signed } from '../../../src/conversation/takeover/texts.ts';

test.each([
  ['AGENT!', 'person'],
  ['I’d like to speak to a real person', 'person'],
  ['Preciso falar com alguém', 'person'],
  ['¿puedo hablar con un asesor?', 'person'],
  ['back to the bot', 'bot'],
  ['voltar pro robô', 'bot'],
  ["I don't want an agent", undefined],
  ['pay the agent', undefined],
  ['are you a bot', undefined],
])('%j asks for: %s', (text, wants) => {
  expect(requestIn(text)?.wants).toBe(wants);
});

test('no line of an answer escapes its quotation mark', () => {
  expect(signed('Joy\nwrote:', 'a\r\nb\u2028\u202ec\n\n\n\vd\u0085e')).toBe(
    '*Joy wrote:*\n> a\n> b\n> c\n>\n> d\n> e',
  );
});
