// A database is bound to its secret as that was read. Earlier releases read `.env` with Node's
// `parseEnv`, which ends a value at its first closing quote, and keeps `\r` and an unclosed quote's `#`.

const SECRETS = ['ONCEWARD_SECRET', 'ONCEWARD_PREVIOUS_SECRET'];
/** No release has started with a shorter one. */
const SHORTEST = 32;

/** The secret that earlier releases would have run with, given what follows `=` on its line. */
export function earlierSecret(name: string, written: string): string | undefined {
  if (!SECRETS.includes(name) || !/^['"`]/.test(written)) return undefined;
  const quote = written.charAt(0);
  const end = written.indexOf(quote, 1);
  const enclosed = written.slice(1, end);
  const secret = end < 0 ? written : quote === '"' ? enclosed.replaceAll('\\n', '\n') : enclosed;
  return secret.trim().length >= SHORTEST ? secret : undefined;
}
