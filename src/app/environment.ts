import { existsSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { readText } from '../store/text-file.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

/** The process's environment, and what `.env` has besides. */
export function readEnvironment(): Environment {
  return { ...(existsSync('.env') ? parseEnv(readText('.env')) : {}), ...process.env };
}

/** Adds `.env` to the process's environment, where handlers see it too. */
export function loadEnvironment(): Environment {
  return Object.assign(process.env, readEnvironment());
}
