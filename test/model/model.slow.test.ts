// MODEL_SEED and MODEL_RUNS choose other runs, or more of them. MODEL_COUNTS=1 prints what they did.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { MINUTE, SECOND } from '../../src/values/time.ts';
import { startBusiness } from './business.ts';
import { violationsIn } from './oracle.ts';
import { play } from './play.ts';
import { runs } from './steps.ts';

const seed = Number(process.env.MODEL_SEED ?? 1);
const numRuns = Number(process.env.MODEL_RUNS ?? 24);
const SHRINK_FOR = Number(process.env.MODEL_SHRINK_SECONDS ?? 30) * SECOND;

const MUST_HAPPEN = [
  'confirmed by tap',
  'confirmed by code',
  'confirmed by quoted yes',
  'confirmed by bare yes',
  'approved by tap',
  'approved by code',
  'approved by quoted yes',
  'invoice paid',
  'paid by a retry',
  'paid by a repeat',
  'recalled',
  'said Done',
  'said Failed',
  'said Not known yet',
  'said Discarded',
  'said Expired',
  'said that it was not sent',
  'said that no money moved',
  'said that an attempt moved no money',
  'gave a code to pay with',
  'said that it was reversed',
  'bank paid',
  'bank failed',
  'bank reversed',
  'callback doubled',
  'callback early',
  'callback late',
  'callback lost',
  'ledger pending',
  'ledger reversed',
];

test(
  'whatever people send, only what they confirmed is paid, and they are told the truth',
  async () => {
    const world = await startBusiness();
    const counts: Record<string, number> = {};
    const count = (what: string, times = 1) => void (counts[what] = (counts[what] ?? 0) + times);
    let [run, shrinkUntil] = [0, Infinity];

    const { failed, errorInstance } = await fc.check(
      fc.asyncProperty(runs, async (steps) => {
        if (Date.now() > shrinkUntil) return;
        const transcript = await play(world, run++, steps);
        count('messages', transcript.written.length);
        count('effects', transcript.books.length);
        const violations = violationsIn(transcript, count);
        if (violations.length === 0) return;
        shrinkUntil = Math.min(shrinkUntil, Date.now() + SHRINK_FOR);
        throw new Error([...violations, `With MODEL_SEED=${seed}:`, ...transcript.log].join('\n'));
      }),
      { seed, numRuns, unbiased: true },
    );

    if (process.env.MODEL_COUNTS) process.stderr.write(`${JSON.stringify({ run, ...counts })}\n`);
    if (failed) throw errorInstance;
    expect(MUST_HAPPEN.filter((what) => !counts[what])).toEqual([]);
  },
  2 * MINUTE + SHRINK_FOR + numRuns * 15 * SECOND,
);
