import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler, Response } from 'express';
import type { Logger } from 'pino';
import type { JsonObject } from '../protocol/json.ts';
import { TamperedError } from '../protocol/keyring.ts';
import { DatabaseDownError } from '../store/sql.ts';

export interface Answer {
  readonly status: number;
  readonly body: JsonObject;
}

/** A refusal with a stable `code`. It is sent as `application/problem+json` (RFC 9457). */
export class Problem extends Error {
  readonly status: number;
  readonly code: string;
  readonly headers: Readonly<Record<string, string>>;

  constructor(
    status: number,
    code: string,
    detail: string,
    headers: Readonly<Record<string, string>> = {},
  ) {
    super(detail);
    this.status = status;
    this.code = code;
    this.headers = headers;
  }

  answer(response: Response): Answer {
    const { status, code, message: detail } = this;
    const request_id = String(response.getHeader('x-request-id'));
    return {
      status,
      body: { title: STATUS_CODES[status] ?? 'Error', status, code, detail, request_id },
    };
  }
}

export function send(response: Response, { status, body }: Answer): void {
  response
    .status(status)
    .type(status < 400 ? 'application/json' : 'application/problem+json')
    .json(body);
}

function problemOf(error: unknown): Problem | undefined {
  if (error instanceof Problem) return error;
  if (error instanceof DatabaseDownError) {
    return new Problem(503, 'database_unavailable', 'The database cannot be reached; try again.', {
      'retry-after': '2',
    });
  }
  if (error instanceof TamperedError) return new Problem(409, 'row_tampered', error.message);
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

export function answerProblems(log: Logger): ErrorRequestHandler {
  return (error: unknown, _, response, next) => {
    if (response.headersSent) {
      next(error);
      return;
    }
    const known = problemOf(error);
    if (!known)
      log.error({ err: error, request_id: response.getHeader('x-request-id') }, 'A request failed');
    const problem =
      known ??
      new Problem(
        500,
        'internal_error',
        'Something went wrong; the log has it under this request_id.',
      );
    send(response.set(problem.headers), problem.answer(response));
  };
}
