import { existsSync } from 'node:fs';
import { ExplainedError } from '../store/explained-error.ts';
import { readText } from '../store/text-file.ts';
import { statementsOf, valuesOf, type Statement } from './env-file/lines.ts';
import { remarksOn } from './env-file/remarks.ts';
import { overlay, remarksOnFiles, type Environment } from './settings/files.ts';
import { canHaveFile } from './settings/read.ts';

export type { Environment };

const LONGEST_FILE = 256 * 1024;

let hasRemarked = false;

export function readEnvFile(file = '.env'): Statement[] {
  const text = existsSync(file) ? readText(file) : '';
  if (text.length > LONGEST_FILE) throw new ExplainedError(`${file} is larger than 256 KB.`);
  return statementsOf(text);
}

/** Each of these wins over those before it. */
export function layered(...layers: readonly Environment[]): Environment {
  return layers.reduce((lower, upper) => overlay(lower, upper, canHaveFile), {});
}

/** `.env`, the process's environment over it, and `given` over both. */
export function readEnvironment(given: Environment = {}): {
  readonly environment: Environment;
  readonly remarks: readonly string[];
} {
  const statements = readEnvFile();
  const environment = layered(valuesOf(statements), process.env, given);
  return {
    environment,
    remarks: [...remarksOn(statements), ...remarksOnFiles(environment, canHaveFile)],
  };
}

/** On standard error, whatever the log's level: the level may be the setting that was lost. */
export function printRemarks(remarks: readonly string[]): void {
  for (const remark of remarks) console.error(`warning: ${remark}`);
}

/** Adds `.env` to the process's environment, where handlers see it too. It remarks only once. */
export function loadEnvironment(remark = printRemarks): Environment {
  const { environment, remarks } = readEnvironment();
  if (!hasRemarked) remark(remarks);
  hasRemarked = true;
  return Object.assign(process.env, environment);
}
