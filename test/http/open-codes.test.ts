import { expect, test } from '@jest/globals';
import { digest } from '../../src/values/digest.ts';
import { codeIn, startAsking } from '../support/questions.ts';

test('no route shows an open code or token, nor a digest from which the code could be guessed', async () => {
  const { world, clerk } = await startAsking();
  const prompt = await clerk.say('pay 5 to acme');
  const [code, id] = [codeIn(prompt), prompt.commandId];
  const list = await clerk.say('ok');
  for (const sent of [prompt, list]) await world.meta.reportStatus(sent, 'failed');
  await clerk.say(`confirm ${code} note: parked`);
  await world.sql(`UPDATE onceward.inbox SET refusal = 'parked'`);

  const routes = [
    ...['', '/replies', '/timeline'].map((part) => `/v1/commands/${id}${part}`),
    ...['commands', 'evidence', 'undeliverable-replies', 'parked-messages'].map(
      (name) => `/v1/${name}`,
    ),
  ];
  const masking = [];
  for (const route of routes) {
    const { text } = await world.api(route);
    expect(text).not.toMatch(new RegExp(`\\b${code}\\b|eyJ`));
    if (text.includes('confirm ••••••')) masking.push(route.split('/').at(-1));
  }
  expect(masking).toEqual(['replies', 'timeline', 'undeliverable-replies', 'parked-messages']);

  const [reply] = (await world.api(`/v1/commands/${id}/replies`)).json.items;
  const [record] = await world.evidence(`type=reply.queued&command_id=${id}`);
  expect(record.data.digest).toBe(digest({ id: reply.id, text: reply.text }));
});
