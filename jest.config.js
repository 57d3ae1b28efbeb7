import { availableParallelism } from 'node:os';
import { entriesOf } from './test/support/groups.js';

const namesFiles = process.argv.slice(2).some((argument) => !argument.startsWith('-'));

export default {
  roots: ['test'],
  testMatch: namesFiles ? ['**/*.test.ts'] : entriesOf('quick'),
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  testEnvironment: './test/support/environment.js',
  globalSetup: './test/support/start-postgres.js',
  globalTeardown: './test/support/stop-postgres.js',
  testTimeout: 60_000,
  // A worker often waits for a timer or for PostgreSQL, and another can use its core meanwhile.
  maxWorkers: Math.min(availableParallelism() + 1, 6),
  workerIdleMemoryLimit: '1GB',
};
