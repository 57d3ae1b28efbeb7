import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { startBank, type Bank } from './bank.ts';
import { startMeta, type Meta, type MetaOptions } from './meta.ts';
import { ACCOUNT_ID } from './meta/templates.ts';
import { startStripe, type Stripe } from './stripe.ts';

export interface StandIns {
  readonly meta: Meta;
  readonly bank: Bank;
  readonly stripe: Stripe;
  /** The settings that point the service at them, in place of any real ones. */
  readonly settings: Readonly<Record<string, string>>;
  close(): Promise<unknown>;
}

interface Options extends Partial<MetaOptions> {
  readonly secretKey?: string;
  /** Where the bank and Stripe save their state between runs. */
  readonly folder?: string;
}

const random = (): string => randomBytes(24).toString('hex');

/** Meta, a bank and Stripe, on loopback. */
export async function startStandIns(options: Options): Promise<StandIns> {
  const {
    appSecret = random(),
    accessToken = random(),
    phoneNumberId = '100000000000001',
  } = options;
  const { secretKey = `sk_test_${random()}`, now, folder } = options;
  const meta = await startMeta({ ...options, appSecret, accessToken, phoneNumberId });
  const bank = await startBank({ now, file: folder && join(folder, 'bank.books') });
  const stripe = await startStripe({
    secretKey,
    now,
    file: folder && join(folder, 'stripe.books'),
  });
  const settings = {
    WHATSAPP_APP_SECRET: appSecret,
    WHATSAPP_VERIFY_TOKEN: random(),
    WHATSAPP_ACCESS_TOKEN: accessToken,
    WHATSAPP_PHONE_NUMBER_ID: phoneNumberId,
    WHATSAPP_BUSINESS_ACCOUNT_ID: ACCOUNT_ID,
    WHATSAPP_API_URL: meta.url,
    PROVIDER_BANK_URL: bank.url,
    PROVIDER_BANK_TOKEN: '',
    STRIPE_SECRET_KEY: secretKey,
    STRIPE_API_URL: stripe.url,
  };
  const close = (): Promise<unknown> =>
    Promise.all([meta, bank, stripe].map((server) => server.close()));
  return { meta, bank, stripe, settings, close };
}
