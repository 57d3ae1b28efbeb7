// A stand-in for an OpenAI-compatible transcription endpoint. It hears nothing: a simulated voice note
// has its words written into its bytes.
import type { Answer, ReceivedRequest } from './faults.ts';
import type { Attached } from './meta/phone.ts';
import { serve, type Server } from './server.ts';

const FORMATS = /\.(?:flac|m4a|mp3|mp4|mpeg|mpga|ogg|wav|webm)$/;

export function voiceNoteOf(words: string): Attached {
  const bytes = Buffer.from(`OggS words:${Buffer.from(words).toString('base64url')};`);
  return { bytes, mimeType: 'audio/ogg; codecs=opus', voice: true };
}

function refusal(status: number, message: string): Answer {
  return { status, body: { error: { message, type: 'invalid_request_error' } } };
}

function answer({ method, path, headers, body }: ReceivedRequest): Answer {
  if (`${method} ${path}` !== 'POST /v1/audio/transcriptions') return refusal(404, 'No such route');
  const form = String(body);
  const isForm = headers['content-type']?.startsWith('multipart/form-data; boundary=');
  if (!isForm || !form.includes('name="model"')) return refusal(400, 'Name a model in a form');
  const [, filename = ''] = /name="file"; filename="([^"]*)"/.exec(form) ?? [];
  if (!FORMATS.test(filename)) return refusal(400, 'The file has an unknown format');
  const [, words = ''] = /OggS words:([\w-]*);/.exec(form) ?? [];
  return { status: 200, body: { text: Buffer.from(words, 'base64url').toString() } };
}

export function startTranscriber(): Promise<Server> {
  return serve((request, faults) => faults.run(request, () => answer(request)));
}
