import { afterEach } from '@jest/globals';
import type { Fault } from '../../src/simulator/faults.ts';

export const HOUR = 60 * 60 * 1000;
export const any = () => true;

const open: { close(): Promise<void> }[] = [];
afterEach(async () => {
  await Promise.all(open.splice(0).map((server) => server.close()));
});

export function closedAfterTest<T extends { close(): Promise<void> }>(server: T): T {
  open.push(server);
  return server;
}

export function stoppedClock() {
  let time = Date.parse('2026-03-02T12:00:00Z');
  return { now: () => new Date(time), advance: (ms: number) => void (time += ms) };
}

export function signal<T = void>() {
  let fire!: (value: T) => void;
  const fired = new Promise<T>((resolve) => (fire = resolve));
  return { fire, fired };
}

/** A fault that holds a request before the server acts on it. */
export function hold() {
  const [reached, released] = [signal(), signal()];
  const fault: Fault = async (act) => {
    reached.fire();
    await released.fired;
    return act();
  };
  return { fault, reached: reached.fired, release: () => released.fire() };
}

export async function call(url: string, body?: unknown, headers?: Record<string, string>) {
  const post = body === undefined ? {} : { method: 'POST', body: JSON.stringify(body) };
  const response = await fetch(url, { ...post, headers });
  return { status: response.status, body: JSON.parse(await response.text()) };
}
