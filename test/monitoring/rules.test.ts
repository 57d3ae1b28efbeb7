import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from '@jest/globals';
import { pageOf } from '../support/manual.js';
import { testWithProgram } from '../support/programs.ts';
import { startWorld } from '../support/world.ts';

const promtool = (...args: string[]) =>
  spawnSync('promtool', args, {
    cwd: fileURLToPath(new URL('.', import.meta.url)),
    encoding: 'utf8',
  });

const metricsIn = (text: string) => [...new Set(text.match(/\bonceward_[a-z_]+/g))].sort();

testWithProgram('promtool', 'Prometheus reads the rules, and each fires when it should', () => {
  expect(promtool('check', 'rules', '../../monitoring/rules.yaml')).toMatchObject({ status: 0 });
  expect(promtool('test', 'rules', 'rules.cases.yaml')).toMatchObject({ status: 0 });
});

test('the rules cover the alerts of the manual, with metrics that the service has', async () => {
  const world = await startWorld();
  const used = metricsIn(pageOf('monitoring/rules.yaml'));
  const table = /^\| Metric \(`onceward_…`\).*\n.*\n((?:\|.*\n)+)/m.exec(
    pageOf('docs/monitoring.md'),
  )!;
  const alertedOn = table[1]
    .trim()
    .split('\n')
    .map((row) => row.split('|'))
    .filter(([, , , when]) => when.trim())
    .map(([, names]) => `onceward_${/`(\w+)`\s*$/.exec(names)![1]}`);

  expect(used).toEqual(alertedOn.sort());
  expect(metricsIn((await world.api('/metrics')).text)).toEqual(expect.arrayContaining(used));
});
