import { createHmac, randomBytes } from 'node:crypto';
import { titleOf } from './errors.ts';
import { isUserId, type Sent } from './outgoing.ts';
import { ACCOUNT_ID } from './templates.ts';

export type Fields = Record<string, unknown>;

export type WebhookBody = {
  object: string;
  entry: { id: string; changes: { field: string; value: Fields }[] }[];
};

export type Status = 'sent' | 'delivered' | 'read' | 'played' | 'failed';

export const BUSINESS_NUMBER = '15550100000';

export function newMessageId(): string {
  return `wamid.${randomBytes(24).toString('base64url')}`;
}

export function timestampOf(date: Date): string {
  return String(Math.floor(date.getTime() / 1000));
}

export function webhookBody(phoneNumberId: string, field: string, value: object): WebhookBody {
  const metadata = { display_phone_number: BUSINESS_NUMBER, phone_number_id: phoneNumberId };
  const change = { field, value: { messaging_product: 'whatsapp', metadata, ...value } };
  return { object: 'whatsapp_business_account', entry: [{ id: ACCOUNT_ID, changes: [change] }] };
}

/** It has no `metadata`, and spells the language with a dash. */
export function templateWebhook(
  { name, language }: { readonly name: string; readonly language: string },
  change: { readonly event: string } | Fields,
): WebhookBody {
  const field = 'event' in change ? 'message_template_status_update' : 'template_category_update';
  const value = {
    message_template_id: 700000000000001,
    message_template_name: name,
    message_template_language: language.replace('_', '-'),
    ...change,
  };
  return {
    object: 'whatsapp_business_account',
    entry: [{ id: ACCOUNT_ID, changes: [{ field, value }] }],
  };
}

export function statusOf(sent: Sent, status: Status, at: Date, errorCode?: number): Fields {
  const code = errorCode ?? (status === 'failed' ? 131026 : undefined);
  return {
    id: sent.id,
    status,
    timestamp: timestampOf(at),
    [isUserId(sent.to) ? 'recipient_user_id' : 'recipient_id']: sent.to,
    biz_opaque_callback_data: sent.callbackData,
    errors: code === undefined ? undefined : [{ code, title: titleOf(code) }],
  };
}

/** A string goes out untouched, so that a test can choose the bytes. */
export function signedPost(payload: object | string, appSecret: string): RequestInit {
  const body = typeof payload === 'string' ? payload : asciiJson(payload);
  const signature = `sha256=${createHmac('sha256', appSecret).update(body).digest('hex')}`;
  const headers = { 'content-type': 'application/json', 'x-hub-signature-256': signature };
  return { method: 'POST', headers, body, redirect: 'manual' };
}

/** Escaped as Meta does, so a receiver that serializes again before verifying fails here too. */
function asciiJson(payload: object): string {
  return JSON.stringify(payload).replace(
    /[@\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
