import { startBank, type Bank } from '../dist/simulator/bank.js';
import { startMeta, type Meta } from '../dist/simulator/meta.js';
import { META_ACCOUNT } from './settings.ts';

export type { Bank, Payment } from '../dist/simulator/bank.js';
export { SIGNATURE_HEADER, type Timing } from '../dist/simulator/bank/callbacks.js';
export { signedPost } from '../dist/simulator/meta/webhook.js';
export type { Fault, ReceivedRequest } from '../dist/simulator/faults.js';
export { graphError } from '../dist/simulator/meta.js';
export type { Meta, Phone, Sent, WebhookBody } from '../dist/simulator/meta.js';

export interface StandIns {
  readonly meta: Meta;
  readonly bank: Bank;
  close(): Promise<void>;
}

/** The product's simulators of Meta and a bank. They check requests and can be given faults. */
export async function startStandIns(
  bankOptions: { openingCents?: number } = {},
): Promise<StandIns> {
  const [meta, bank] = await Promise.all([
    startMeta({ ...META_ACCOUNT, rates: false }),
    startBank(bankOptions),
  ]);
  return {
    meta,
    bank,
    async close() {
      await Promise.all([meta.close(), bank.close()]);
    },
  };
}
