// Transcribes a voice note between two tries of its turn, and keeps the outcome on its inbox row.
import type { Engine } from '../engine/command/work.ts';
import { transcribe, type TranscriberSettings } from '../language-model/transcription.ts';
import type { PhoneNumbers } from '../outbox/phone-numbers.ts';
import { collapse } from '../registry/wording/words.ts';
import { storableText } from '../values/json.ts';
import { after, HOUR, SECOND } from '../values/time.ts';
import type { Heard, Media } from '../whatsapp/inbound.ts';
import type { Waiting } from './messages.ts';

export interface VoiceSettings extends TranscriberSettings {
  readonly callsAtOnce: number;
  /** For each person. */
  readonly notesAnHour: number;
}

const LARGEST_NOTE = 1024 * 1024;
/** In characters. A reply shows all that was heard. */
const LONGEST_TRANSCRIPT = 500;
/** After its time limit and this, a note whose replica has died is taken up by another. */
const LEASE_MARGIN = 5 * SECOND;

const ROW = `tenant_id = $1 AND message_id = $2 AND handled = 0
  AND NOT message -> 'content' ?| '{text,unheard}'`;

export class VoiceNotes {
  readonly #engine: Engine;
  readonly #numbers: PhoneNumbers;
  readonly #settings: VoiceSettings;
  #calls = 0;

  constructor(engine: Engine, numbers: PhoneNumbers, settings: VoiceSettings) {
    this.#engine = engine;
    this.#numbers = numbers;
    this.#settings = settings;
  }

  /** Afterwards the row has what was heard or why nothing was, or another replica is at it. */
  async listen(waiting: Waiting, media: Media): Promise<void> {
    const { db, clock } = this.#engine;
    const row = [waiting.tenant_id, waiting.message_id];
    const now = clock.now();
    // No lock is held now, so every replica's sweep would find the message and pay for it again.
    const leased = await db.query(
      `UPDATE onceward.inbox SET retry_at = $4
       WHERE ${ROW} AND (retry_at IS NULL OR retry_at <= $3) RETURNING seq`,
      [...row, now, after(now, this.#settings.timeoutMs + LEASE_MARGIN)],
    );
    if (leased.length === 0) return;
    const heard = await this.#withinLimits(waiting, media);
    await db.query(
      `UPDATE onceward.inbox SET retry_at = NULL,
         message = jsonb_set(message, '{content}', (message -> 'content') || $3::jsonb)
       WHERE ${ROW}`,
      [...row, JSON.stringify(heard)],
    );
  }

  async #withinLimits({ tenant_id, actor_id }: Waiting, media: Media): Promise<Heard> {
    const { db, clock } = this.#engine;
    const { notesAnHour, callsAtOnce } = this.#settings;
    const earlier = await db.query(
      `SELECT FROM onceward.inbox WHERE tenant_id = $1 AND actor_id = $2 AND received_at > $3
         AND message -> 'content' ->> 'kind' = 'voice' AND message -> 'content' ?| '{text,unheard}'
         AND message -> 'content' ->> 'unheard' IS DISTINCT FROM 'voiceTooMany' LIMIT $4`,
      [tenant_id, actor_id, after(clock.now(), -HOUR), notesAnHour],
    );
    if (earlier.length >= notesAnHour || this.#calls >= callsAtOnce)
      return { unheard: 'voiceTooMany' };
    this.#calls++;
    return this.#hear(tenant_id, media).finally(() => this.#calls--);
  }

  async #hear(tenantId: string, media: Media): Promise<Heard> {
    const { timeoutMs } = this.#settings;
    const deadline = performance.now() + timeoutMs;
    const number = await this.#numbers.ofTenant(tenantId);
    const download = await number?.api.download(media, { maxBytes: LARGEST_NOTE, timeoutMs });
    if (download?.kind !== 'downloaded')
      return download?.why === 'too_large'
        ? { unheard: 'voiceTooLong' }
        : this.#failed({ reason: download?.why }, 'A voice note could not be fetched from Meta');

    const transcription = await transcribe(
      { ...this.#settings, timeoutMs: deadline - performance.now() },
      { bytes: download.bytes, type: media.mime_type?.split(';')[0] ?? '' },
    );
    if (transcription.kind === 'failed') {
      const { reason, status } = transcription;
      return this.#failed(
        { reason, status },
        'A voice note was not transcribed. `onceward doctor` says more',
      );
    }
    const text = collapse(storableText(transcription.text));
    if (text.length > LONGEST_TRANSCRIPT) return { unheard: 'voiceTooLong' };
    return /[\p{L}\p{N}]/u.test(text) ? { text } : { unheard: 'voiceFailed' };
  }

  #failed(fields: object, message: string): Heard {
    this.#engine.log.warn(fields, message);
    return { unheard: 'voiceFailed' };
  }
}
