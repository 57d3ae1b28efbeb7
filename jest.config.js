import { ungrouped } from './test/support/groups.js';

const namesFiles = process.argv.slice(2).some((argument) => !argument.startsWith('-'));

export default {
  roots: ['test'],
  testMatch: namesFiles ? ['**/*.test.ts'] : ['**/groups/*.ts', ...ungrouped],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  testEnvironment: './test/support/environment.js',
  globalSetup: './test/support/start-postgres.js',
  globalTeardown: './test/support/stop-postgres.js',
  testTimeout: 60_000,
  // The tests mostly wait for PostgreSQL and HTTP, so every core can have a worker.
  maxWorkers: '100%',
  workerIdleMemoryLimit: '1GB',
};
