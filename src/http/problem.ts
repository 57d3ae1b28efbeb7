import { STATUS_CODES, type ServerResponse } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import type { Logger } from 'pino';
import { z } from 'zod';
import { TooManyPromptsError } from '../engine/command/rights/api-prompts.ts';
import { LogTamperedError } from '../evidence/log/tree.ts';
import { KeysError } from '../keys/key-history.ts';
import { TamperedError } from '../keys/keyring.ts';
import { HandlerBusyError } from '../scheduling/handler-concurrency.ts';
import { TooMuchWorkError } from '../scheduling/threads/off-thread.ts';
import { DatabaseDownError } from '../store/sql.ts';
import type { Answer } from './answer.ts';

export const PROBLEM: z.ZodType = z
  .looseObject({
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable: a program may act on it'),
    detail: z.string(),
    request_id: z.uuid(),
  })
  .meta({ id: 'Problem' });

interface Extras {
  readonly headers?: Readonly<Record<string, string>>;
  /** More members of the body. */
  readonly fields?: object;
}

/** A refusal with a stable `code`. It is sent as `application/problem+json` (RFC 9457). */
export class Problem extends Error {
  readonly status: number;
  readonly code: string;
  readonly extras: Extras;

  constructor(status: number, code: string, detail: string, extras: Extras = {}) {
    super(detail);
    this.status = status;
    this.code = code;
    this.extras = extras;
  }

  answer(response: ServerResponse): Answer {
    const { status, code, message: detail, extras } = this;
    const request_id = String(response.getHeader('x-request-id'));
    const title = STATUS_CODES[status] ?? 'Error';
    return { status, body: { ...extras.fields, title, status, code, detail, request_id } };
  }
}

export function notFound(what: string): Problem {
  return new Problem(404, 'not_found', `There is no such ${what}.`);
}

export function beyondRights(what: string): Problem {
  return new Problem(403, 'beyond_rights', `${what} has a right that this token lacks.`);
}

export const TRY_AGAIN: Extras = { headers: { 'retry-after': '1' } };

function problemOf(error: unknown): Problem | undefined {
  if (error instanceof Problem) return error;
  if (error instanceof DatabaseDownError)
    return new Problem(
      503,
      'database_unavailable',
      'The database cannot be reached; try again.',
      TRY_AGAIN,
    );
  if (error instanceof KeysError)
    return new Problem(
      503,
      'secret_outdated',
      "This replica's secret does not fit the database; try again.",
      TRY_AGAIN,
    );
  if (error instanceof HandlerBusyError)
    return new Problem(
      503,
      'handler_busy',
      'Too many slow handlers are running. Nothing was done; send the same request again.',
      TRY_AGAIN,
    );
  if (error instanceof TooManyPromptsError)
    return new Problem(429, 'too_many_prompts', error.message, {
      headers: { 'retry-after': String(error.retryAfterSeconds) },
    });
  if (error instanceof TooMuchWorkError)
    return new Problem(413, 'too_much_work', `${error.message} Send less at a time.`);
  if (error instanceof TamperedError) return new Problem(409, 'row_tampered', error.message);
  if (error instanceof LogTamperedError) return new Problem(409, 'log_tampered', error.message);
  // What Express and its body parser throw.
  const {
    status = 500,
    limit = 0,
    message,
  } = error as { status?: number; limit?: number; message: string };
  if (status === 413)
    return new Problem(413, 'body_too_large', `A body is at most ${limit / 2 ** 20} MB.`);
  return status >= 400 && status < 500 ? new Problem(status, 'bad_request', message) : undefined;
}

/** Needs nothing of Express, which the webhook does not pass through. */
export function answerProblem(log: Logger, error: unknown, response: ServerResponse): void {
  const known = problemOf(error);
  if (!known || known.status === 500)
    log.error({ err: error, request_id: response.getHeader('x-request-id') }, 'A request failed');
  // A download that broke off must not look whole.
  if (response.headersSent || response.destroyed) {
    response.destroy();
    return;
  }
  const problem =
    known ??
    new Problem(
      500,
      'internal_error',
      'Something went wrong; the log has it under this request_id.',
    );
  const { status, body } = problem.answer(response);
  const text = JSON.stringify(body);
  response
    .writeHead(status, {
      ...problem.extras.headers,
      'content-type': 'application/problem+json; charset=utf-8',
      'content-length': Buffer.byteLength(text),
    })
    .end(text);
}

export function answerProblems(log: Logger): ErrorRequestHandler {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express counts the parameters
  return (error: unknown, _request, response, _next) => answerProblem(log, error, response);
}

/** For what a person who signed in from chat may not do, whatever their scopes. */
export function tokenOnly(why: string): Problem {
  return new Problem(403, 'token_only', `${why}, so this needs an API token, not a session.`);
}
