// One question to an OpenAI-compatible `/chat/completions`, and the text of its answer.
import { z } from 'zod';
import { exchange, retryAfter } from '../effects/exchange.ts';
import { parseJson, type JsonObject } from '../values/json.ts';

export interface ModelSettings {
  /** What precedes `/chat/completions`. */
  readonly url: string;
  readonly name: string;
  readonly key: string | undefined;
  readonly timeoutMs: number;
  readonly callsAtOnce: number;
}

export interface Prompt {
  readonly instructions: string;
  readonly message: string;
  /** The JSON Schema of the answer. Not every server enforces it. */
  readonly schema: JsonObject;
}

export interface Failure {
  readonly kind: 'failed';
  readonly reason: 'unreachable' | 'timeout' | 'http_error' | 'not_a_completion';
  readonly status?: number;
  readonly retryAfterMs?: number | undefined;
}

/** `text` is empty if the model refused, or was cut off before its answer was whole. */
export type Completion = { readonly kind: 'completed'; readonly text: string } | Failure;

/** The answer takes a few dozen. The rest is room for a model that reasons first. */
const MOST_TOKENS = 1024;

/**
 * The optional parameters, in the order in which to try them. OpenAI's reasoning models reject
 * `max_tokens` and any temperature, and some servers reject a schema.
 */
export const DIALECTS = [
  { hasSchema: true, parameters: { temperature: 0, max_tokens: MOST_TOKENS } },
  { hasSchema: true, parameters: { max_completion_tokens: MOST_TOKENS } },
  { hasSchema: false, parameters: { temperature: 0, max_tokens: MOST_TOKENS } },
  { hasSchema: false, parameters: { max_completion_tokens: MOST_TOKENS } },
] as const;

export type Dialect = (typeof DIALECTS)[number];

const PARTS = z
  .array(z.object({ type: z.string(), text: z.string().optional() }))
  .transform((parts) => parts.map(({ type, text }) => (type === 'text' ? text : '')).join(''));

const CHOICE = z.object({
  finish_reason: z.string().nullish(),
  message: z.object({
    content: z.union([z.string(), PARTS]).nullish(),
    refusal: z.string().nullish(),
  }),
});

const ANSWER = z.object({ choices: z.tuple([CHOICE], z.unknown()) });

function bodyOf(model: string, prompt: Prompt, { hasSchema, parameters }: Dialect): string {
  const json_schema = { name: 'command', strict: true, schema: prompt.schema };
  return JSON.stringify({
    model,
    messages: [
      { role: 'system', content: prompt.instructions },
      { role: 'user', content: prompt.message },
    ],
    stream: false,
    ...parameters,
    ...(hasSchema && { response_format: { type: 'json_schema', json_schema } }),
  });
}

function completionIn(body: string): Completion {
  const choice = ANSWER.safeParse(parseJson(body)).data?.choices[0];
  if (!choice) return { kind: 'failed', reason: 'not_a_completion' };
  const { message, finish_reason } = choice;
  const isCutOff = finish_reason === 'length' || finish_reason === 'content_filter';
  return { kind: 'completed', text: isCutOff || message.refusal ? '' : (message.content ?? '') };
}

export async function complete(
  { url: base, name, key }: ModelSettings,
  prompt: Prompt,
  dialect: Dialect,
  timeLeft: () => number,
): Promise<Completion> {
  const url = new URL(base);
  url.pathname = `${url.pathname.replace(/(?:\/chat\/completions)?\/*$/, '')}/chat/completions`;
  const headers = {
    'content-type': 'application/json',
    ...(key !== undefined && { authorization: `Bearer ${key}` }),
  };
  const body = bodyOf(name, prompt, dialect);
  const answer = await exchange({ url, method: 'POST', headers, body }, timeLeft);
  if (answer.kind === 'answered') {
    const { status } = answer;
    return status === 200
      ? completionIn(answer.body)
      : { kind: 'failed', reason: 'http_error', status, retryAfterMs: retryAfter(answer.headers) };
  }
  if (answer.reason === 'answer_too_large') return { kind: 'failed', reason: 'not_a_completion' };
  const isLate = answer.reason === 'timeout' || answer.reason === 'deadline_passed';
  return { kind: 'failed', reason: isLate ? 'timeout' : 'unreachable' };
}
