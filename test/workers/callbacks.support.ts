import { isGet } from '../support/faults.ts';
import type { World } from '../support/world.ts';

export const lookups = (world: World) => world.bank.requests.filter(isGet).length;
export const passEach = async (world: World, milliseconds: number, times: number) => {
  for (let i = 0; i < times; i++) await world.pass(milliseconds);
};
