import { startTestbed, type TestbedOptions } from '../../src/testing/index.ts';
import { afterTest } from './world.ts';

/** The public testbed, on the server that all the tests share. */
export async function openTestbed(options: TestbedOptions) {
  const app = await startTestbed({
    postgres: process.env.TEST_DATABASE_URL,
    settings: { ONCEWARD_LOG_LEVEL: 'silent' },
    ...options,
  });
  afterTest(app.stop);
  return app;
}
