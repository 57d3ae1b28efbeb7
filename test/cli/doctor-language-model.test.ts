import { expect, test } from '@jest/globals';
import { modelOf, readSettings, validSettings } from '../../src/app/settings/read.ts';
import { checkLanguageModel } from '../../src/cli/subcommands/doctor/language-model.ts';
import { any } from '../simulator/support.ts';
import { LOADING, startModel } from '../support/language-model.ts';
import { runCli } from '../support/process.ts';
import { startWorld } from '../support/world.ts';

test('each fault of the model is a warning that names its fix', async () => {
  const model = await startModel({ rejectsSchema: true });
  const check = async (changes = {}) =>
    Object.values(
      await checkLanguageModel(modelOf(validSettings({ ...model.env, ...changes }))!),
    ).join(' ');

  expect(await check()).toMatch(/^warning .*did not name the command/);
  model.reads('When do you open?', 'hours.show');
  expect(await check()).toMatch(/^ok /);
  expect(await check({ ONCEWARD_MODEL_KEY: 'old' })).toMatch(/^warning .*401.*MODEL_KEY/);
  expect(await check({ ONCEWARD_MODEL_NAME: 'big' })).toMatch(/^warning .*404.*MODEL_NAME/);
  model.faults.next(any, () => LOADING);
  expect(await check()).toMatch(/^warning .*503.*loading/);
  await model.down();
  expect(await check()).toMatch(/^warning There is no answer.*MODEL_URL/);
});

test('a model that is down does not fail the doctor', async () => {
  const [world, model] = [await startWorld({ start: false }), await startModel()];
  await model.down();
  const { code, output } = await runCli(['doctor'], { ...world.env, ...model.env }, world.folder);

  expect([code, output]).toEqual([0, expect.stringMatching(/warning +language model: /)]);
});

test('the settings need a name with the address, and a time limit that a person can wait', () => {
  const env = { ONCEWARD_MODEL_URL: 'http://127.0.0.1:1/v1', ONCEWARD_MODEL_TIMEOUT: '5m' };

  expect(() => readSettings(env)).toThrow(/MODEL_TIMEOUT: write at most 60s[^]*MODEL_NAME: is req/);
});
