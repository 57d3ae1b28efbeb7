// The public API of `onceward/testing`. Each name here is a promise to every later release.
export { startTestbed } from './testbed.ts';
export type {
  CallbackOptions,
  Host,
  Person,
  Provider,
  ProviderAnswer,
  ProviderRequest,
  Reply,
  StandIn,
  Staff,
  Testbed,
  TestbedOptions,
  ThreadMessage,
} from './types.ts';
