import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Environment } from '../app/environment.ts';
import { startBank } from '../simulator/bank.ts';
import { Desk } from '../simulator/desk.ts';
import { startMeta, type Meta } from '../simulator/meta.ts';
import { startStripe } from '../simulator/stripe.ts';

export interface StandIns {
  /** The settings that point the service at them, in place of any real ones. */
  readonly settings: Environment;
  readonly meta: Meta;
  readonly desk: Desk;
  close(): Promise<unknown>;
}

export async function startStandIns(dataDir: string): Promise<StandIns> {
  const random = (): string => randomBytes(24).toString('hex');
  const [appSecret, accessToken, secretKey, phoneNumberId] = [
    random(),
    random(),
    `sk_test_${random()}`,
    '100000000000001',
  ];
  const meta = await startMeta({ appSecret, accessToken, phoneNumberId, statuses: true });
  const bank = await startBank({ file: join(dataDir, 'bank.books') });
  const stripe = await startStripe({ secretKey, file: join(dataDir, 'stripe.books') });
  const desk = new Desk(meta, bank, stripe);
  const settings = {
    WHATSAPP_APP_SECRET: appSecret,
    WHATSAPP_VERIFY_TOKEN: random(),
    WHATSAPP_ACCESS_TOKEN: accessToken,
    WHATSAPP_PHONE_NUMBER_ID: phoneNumberId,
    WHATSAPP_API_URL: meta.url,
    PROVIDER_BANK_URL: bank.url,
    PROVIDER_BANK_TOKEN: '',
    STRIPE_SECRET_KEY: secretKey,
    STRIPE_API_URL: stripe.url,
  };
  return {
    settings,
    meta,
    desk,
    close: () => Promise.all([meta, bank, stripe].map((server) => server.close())),
  };
}
