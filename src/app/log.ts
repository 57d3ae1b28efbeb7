import { destination, pino, type DestinationStream, type Logger } from 'pino';

/** Logs only these fields: PostgreSQL's errors also carry row values, which people typed. */
function describe(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const { name, message, stack, code } = error as NodeJS.ErrnoException;
  return { type: name, message, code, stack };
}

/** One line of JSON for each event, on standard output unless told otherwise. */
export function createLog(level: string, output?: DestinationStream): Logger {
  return pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      serializers: { err: describe },
    },
    output,
  );
}

/** Standard output, with one write for the lines of a tenth of a second. What is left goes out at exit. */
export function bufferedOutput(): DestinationStream {
  return destination({ dest: process.stdout.fd, minLength: 8192, periodicFlush: 100 });
}
