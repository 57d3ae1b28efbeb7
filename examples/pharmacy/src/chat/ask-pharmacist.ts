import { done, handler } from 'onceward';
import type { Args } from '../../registry/args.ts';

/** Pharmacists are told in chat, and answer in the console. "Agent" does the same with no handler. */
export const askPharmacist = handler<Args['askPharmacist']>({
  run({ handOver }) {
    handOver();
    return done();
  },
});
