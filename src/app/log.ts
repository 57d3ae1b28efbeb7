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

const BATCH = { characters: 8192, ms: 100 };

/**
 * Standard output, with one write for the lines of a tenth of a second. What is left goes out at exit.
 * Pino's own buffer would not do: at exit it tries a closed pipe for ever, and the process never ends.
 */
export function bufferedOutput(): DestinationStream {
  const dest = process.stdout.fd;
  const output = destination({ dest });
  let batch = '';
  let timer: NodeJS.Timeout | undefined;

  function flushTo(stream: DestinationStream): void {
    const lines = batch;
    clearTimeout(timer);
    [batch, timer] = ['', undefined];
    if (lines) stream.write(lines);
  }

  process.once('exit', () => flushTo(destination({ dest, sync: true })));
  return {
    write(line) {
      batch += line;
      if (batch.length >= BATCH.characters) flushTo(output);
      else timer ??= setTimeout(flushTo, BATCH.ms, output).unref();
    },
  };
}
