import { personOf as correspondentOf } from '../../src/testing/person.ts';
import { until } from './until.ts';

/** The testbed's person. While a test holds a provider's call, use `send` and then `next`. */
export function personOf(...args: Parameters<typeof correspondentOf>) {
  const person = correspondentOf(...args);
  return {
    ...person,
    send: (...message: Parameters<typeof person.compose>) =>
      person.deliver(person.compose(...message)),
    /** Waits for the next reply that fits. Those before it count as read. */
    next: (pattern = /./) => until(`a reply like ${pattern}`, () => person.find(pattern)),
  };
}

export type Person = ReturnType<typeof personOf>;
export type Reply = Awaited<ReturnType<Person['say']>>;
