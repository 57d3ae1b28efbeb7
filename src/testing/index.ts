// The public API of `onceward/testing`. Each name here is a promise to every later release.
export { startTestbed } from './testbed.ts';
export type { Person, Provider, Reply, Testbed, TestbedOptions } from './types.ts';
