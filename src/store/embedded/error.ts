import { ExplainedError } from '../explained-error.ts';

/** The embedded PostgreSQL cannot run. The message says what is wrong and what to do. */
export class EmbeddedError extends ExplainedError {
  override readonly name = 'EmbeddedError';
}

export function tail(log: string): string {
  return log.trimEnd().split('\n').slice(-15).join('\n');
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
