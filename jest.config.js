export default {
  roots: ['test'],
  testMatch: ['**/*.test.ts'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  globalSetup: './test/support/start-postgres.js',
  globalTeardown: './test/support/stop-postgres.js',
  testTimeout: 60_000,
  // The tests mostly wait for PostgreSQL and HTTP, so every core can have a worker.
  maxWorkers: '100%',
  workerIdleMemoryLimit: '1GB',
};
