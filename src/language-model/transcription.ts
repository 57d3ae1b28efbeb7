// One request to an OpenAI-compatible `/audio/transcriptions`.
import { exchangeOn, KEPT_CONNECTIONS } from '../network/http-exchange.ts';
import { parseJson, valueAt } from '../values/json.ts';

export interface TranscriberSettings {
  /** What precedes `/audio/transcriptions`. */
  readonly url: string;
  readonly name: string;
  readonly key: string | undefined;
  readonly timeoutMs: number;
}

export interface Audio {
  readonly bytes: Uint8Array;
  /** Without parameters, such as `audio/ogg`. */
  readonly type: string;
}

export type Transcription =
  | { readonly kind: 'transcribed'; readonly text: string }
  | {
      readonly kind: 'failed';
      readonly reason: 'unreachable' | 'timeout' | 'http_error' | 'not_a_transcript';
      readonly status?: number;
    };

/** Servers tell the format by the file's name. */
const ENDINGS = new Map([
  ['audio/mpeg', 'mp3'],
  ['audio/mp4', 'm4a'],
  ['audio/aac', 'aac'],
  ['audio/amr', 'amr'],
  ['audio/wav', 'wav'],
]);

/** It never throws. No language is named, since people speak another than they last wrote. */
export async function transcribe(
  { url, name, key, timeoutMs }: TranscriberSettings,
  { bytes, type }: Audio,
): Promise<Transcription> {
  const deadline = performance.now() + timeoutMs;
  const ending = ENDINGS.get(type);
  const form = new FormData();
  form.set('model', name);
  form.set('response_format', 'json');
  const file = new Blob([new Uint8Array(bytes)], { type: ending ? type : 'audio/ogg' });
  form.set('file', file, `voice.${ending ?? 'ogg'}`);
  const encoded = new Response(form);
  const address = new URL(url);
  address.pathname = `${address.pathname.replace(/\/+$/, '')}/audio/transcriptions`;
  const headers = {
    'content-type': encoded.headers.get('content-type') ?? '',
    ...(key && { authorization: `Bearer ${key}` }),
  };
  const body = Buffer.from(await encoded.arrayBuffer());
  const answer = await exchangeOn(
    KEPT_CONNECTIONS,
    { url: address, method: 'POST', headers, body },
    () => deadline - performance.now(),
  );
  if (answer.kind !== 'answered')
    return { kind: 'failed', reason: answer.reason === 'timeout' ? 'timeout' : 'unreachable' };
  if (answer.status !== 200) return { kind: 'failed', reason: 'http_error', status: answer.status };
  const text = valueAt(parseJson(answer.body), ['text']);
  return typeof text === 'string'
    ? { kind: 'transcribed', text }
    : { kind: 'failed', reason: 'not_a_transcript' };
}
