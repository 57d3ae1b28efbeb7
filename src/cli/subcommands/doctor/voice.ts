// Has one second of silence transcribed. Chat works without voice, so no fault here is a failure.
import { transcribe, type TranscriberSettings } from '../../../language-model/transcription.ts';
import { isUnencrypted, ok, warning, type Verdict } from './finding.ts';

const SAMPLES_A_SECOND = 16_000;
const CHECK_URL = 'Check ONCEWARD_VOICE_URL, which usually ends in /v1.';

/** A WAV file of 16-bit mono samples. */
function silence(): Buffer {
  const wav = Buffer.alloc(44 + 2 * SAMPLES_A_SECOND);
  wav.write('RIFF');
  wav.writeUInt32LE(wav.length - 8, 4);
  wav.write('WAVEfmt ', 8);
  wav.writeUInt32LE(16, 16);
  wav.writeUInt16LE(1, 20);
  wav.writeUInt16LE(1, 22);
  wav.writeUInt32LE(SAMPLES_A_SECOND, 24);
  wav.writeUInt32LE(2 * SAMPLES_A_SECOND, 28);
  wav.writeUInt16LE(2, 32);
  wav.writeUInt16LE(16, 34);
  wav.write('data', 36);
  wav.writeUInt32LE(wav.length - 44, 40);
  return wav;
}

function fixFor(status: number): string {
  if (status === 401 || status === 403) return 'Check ONCEWARD_VOICE_KEY.';
  if (status === 429) return "Check the account's rate limit and credit.";
  return status >= 500 ? 'Try again in a while.' : `Check ONCEWARD_VOICE_NAME. ${CHECK_URL}`;
}

export async function checkVoice(settings: TranscriberSettings): Promise<Verdict> {
  const { origin } = new URL(settings.url);
  const answer = await transcribe(settings, { bytes: silence(), type: 'audio/wav' });
  if (answer.kind === 'transcribed')
    return isUnencrypted(settings.url)
      ? warning('Voice notes would be sent unencrypted.', 'Use https:// in ONCEWARD_VOICE_URL.')
      : ok(`${settings.name} answers. Voice notes are sent to ${origin}.`);
  const { reason, status = 0 } = answer;
  switch (reason) {
    case 'unreachable':
      return warning(`There is no answer from ${origin}.`, CHECK_URL);
    case 'timeout':
      return warning(`${origin} did not answer in time.`, 'Raise ONCEWARD_VOICE_TIMEOUT.');
    case 'not_a_transcript':
      return warning(`The answer from ${origin} is not a transcript.`, CHECK_URL);
    case 'http_error':
      return warning(`${origin} answered ${status}.`, fixFor(status));
  }
}
