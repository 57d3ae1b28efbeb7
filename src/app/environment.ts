import { existsSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { readText } from '../store/text-file.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Adds `.env` to the process's environment, where handlers see it too. What is set there wins. */
export function loadEnvironment(file = '.env'): Environment {
  const written = existsSync(file) ? parseEnv(readText(file)) : {};
  for (const [name, value] of Object.entries(written as Environment)) process.env[name] ??= value;
  return process.env;
}
