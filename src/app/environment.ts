import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { decodeText } from '../protocol/decode.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Adds `.env` to the process's environment, where handlers see it too. What is set there wins. */
export function loadEnvironment(file = '.env'): Environment {
  const written = existsSync(file) ? parseEnv(decodeText(readFileSync(file))) : {};
  for (const [name, value] of Object.entries(written as Environment)) process.env[name] ??= value;
  return process.env;
}
