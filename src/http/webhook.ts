import type { RequestHandler } from 'express';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { AppSecrets } from '../access/app-secrets.ts';
import type { Engine } from '../engine/command/work.ts';
import type { Intake } from '../inbox/intake.ts';
import { isSameSecret } from '../keys/keyring.ts';
import { readWebhook } from '../whatsapp/webhook.ts';
import { bytesOf, jsonOf, readBody } from './input.ts';
import { Problem, TRY_AGAIN } from './problem.ts';

export const WEBHOOK_PATH = '/webhooks/whatsapp';

const WARN_EVERY_MS = 60_000;

export interface WebhookSecrets {
  readonly verifyToken: string;
}

/** Answers the GET with which Meta checks the address. */
export function webhookVerifier({ verifyToken }: WebhookSecrets): RequestHandler {
  return (request, response) => {
    const {
      'hub.mode': mode,
      'hub.verify_token': token,
      'hub.challenge': challenge,
    } = request.query;
    if (
      mode !== 'subscribe' ||
      typeof token !== 'string' ||
      typeof challenge !== 'string' ||
      !isSameSecret(token, verifyToken)
    ) {
      throw new Problem(
        403,
        'bad_verify_token',
        'Expected hub.mode=subscribe, hub.challenge, and WHATSAPP_VERIFY_TOKEN as hub.verify_token.',
      );
    }
    response.type('text/plain').send(challenge);
  };
}

function badSignature(what: string): Problem {
  return new Problem(401, 'bad_signature', `X-Hub-Signature-256 does not fit ${what}.`);
}

/** Answers Meta's POST, once its messages are committed. */
export function webhookReceiver(
  intake: Intake,
  { db, clock, connections, log, metrics }: Engine,
): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  const appSecrets = new AppSecrets(db.spare, clock, connections);
  const notStored = (error: unknown): never => {
    log.error({ error: String(error) }, 'A webhook could not be stored');
    // Anything but a 200 makes Meta send it again.
    throw new Problem(
      503,
      'not_stored',
      'The messages could not be stored; send them again.',
      TRY_AGAIN,
    );
  };
  // With a wrong app secret nothing else shows that messages are lost. Anyone can cause this, so it is rationed.
  let warnedAt = -Infinity;
  const warnOfSignature = (): void => {
    if (performance.now() - warnedAt < WARN_EVERY_MS) return;
    warnedAt = performance.now();
    log.warn(
      "A webhook's signature was refused. If Meta sent it, WHATSAPP_APP_SECRET is not the app's secret",
    );
  };
  return async (request, response) => {
    const start = performance.now();
    await readBody(request, response, 4);
    const bytes = bytesOf(request);
    const signature = request.headers['x-hub-signature-256']?.toString();
    const appSecret = await appSecrets.thatSigned(bytes, signature).catch(notStored);
    if (appSecret === undefined) {
      if (signature) warnOfSignature();
      throw badSignature("this body and WHATSAPP_APP_SECRET, or a tenant's own app secret");
    }
    const result = await intake.receive(readWebhook(jsonOf(bytes)), appSecret).catch(notStored);
    // A 200 would lose those messages. Meta sends them again, and the secret may be right by then.
    if (result === 'some_refused')
      throw badSignature('the app secret of every number that this body names');
    response.end();
    metrics.time('webhook', performance.now() - start);
  };
}
