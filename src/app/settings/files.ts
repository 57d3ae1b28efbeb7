// `NAME_FILE` gives the setting `NAME` from a file, which is how Docker and Kubernetes hand over secrets.
import { readFileSync, statSync } from 'node:fs';
import { decodeText } from '../../store/text-file.ts';

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Given {
  /** Trimmed, and without the empty ones: unset and empty are the same. */
  readonly values: Record<string, string>;
  /** What is wrong with its file, by the name of each setting that is left out for that reason. */
  readonly problems: ReadonlyMap<string, string>;
}

type Content = { readonly value: string } | { readonly problem: string };

const SUFFIX = '_FILE';
const MOST_BYTES = 64 * 1024;
const LONGEST_OPTION = 4096;
const OPTION = /^(?:TENANT_)?PROVIDER_\w+_OPTION_\w+$/;
const ASSIGNMENT = /^[ \t]*(?:export +)?(\w{1,200}) *=/gm;
const SEALING = ['ONCEWARD_SECRET', 'ONCEWARD_PREVIOUS_SECRET'];
const ROTATE = '. But if data is already stored under this secret, keep it as it is and rotate it';

/** No problem shows the path, since a secret may have been put in its place. */
function contentOf(path: string): Content {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { problem: 'names a folder or a device; write the path of a file' };
    if (stats.size > MOST_BYTES) return { problem: 'names a file of more than 64 KB' };
    bytes = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return code === 'ENOENT'
      ? {
          problem:
            'names a file that does not exist; write the path of a file that holds the value',
        }
      : { problem: `names a file that cannot be read (${String(code)})` };
  }
  const value = textOf(bytes)?.trim();
  if (value === undefined) return { problem: 'names a file that is not text' };
  return value ? { value } : { problem: 'names a file that is empty; put the value in it' };
}

function textOf(bytes: Buffer): string | undefined {
  try {
    const text = decodeText(bytes, '');
    return /[^\P{Cc}\n\t]/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

function contentFor(name: string, environment: Environment): Content {
  const content = contentOf(environment[name + SUFFIX]?.trim() ?? '');
  if ('problem' in content) return content;
  // A start script may have copied the file into the setting.
  if (content.value !== (environment[name]?.trim() || content.value))
    return { problem: `${name} is set too, to another value; remove one of them` };
  return OPTION.test(name) && content.value.length > LONGEST_OPTION
    ? { problem: `names a file of more than ${LONGEST_OPTION} characters` }
    : content;
}

function namesWithFile(environment: Environment): string[] {
  return Object.keys(environment)
    .filter((name) => name.endsWith(SUFFIX) && environment[name]?.trim())
    .map((name) => name.slice(0, -SUFFIX.length));
}

/** The settings, with the files of those that `isWanted` read. */
export function withFiles(environment: Environment, isWanted: (name: string) => boolean): Given {
  const values = new Map(
    Object.entries(environment).map(([name, value = '']) => [name, value.trim()]),
  );
  const problems = new Map<string, string>();
  for (const name of namesWithFile(environment).filter(isWanted)) {
    const content = contentFor(name, environment);
    if ('value' in content) values.set(name, content.value);
    // `OPTION_CERT_FILE` is also the option `cert_file`, whose path a handler may use as it likes.
    else if (!OPTION.test(name)) {
      values.delete(name);
      problems.set(name, `${name}${SUFFIX}: ${content.problem}`);
    }
  }
  return { values: Object.fromEntries([...values].filter(([, value]) => value)), problems };
}

/** Only a setting's name counts, and so only that is shown: a secret in Base64 may end in `=` too. */
function slipIn(value: string, isSetting: (name: string) => boolean): string | undefined {
  const named = Array.from(value.matchAll(ASSIGNMENT), ([, name = '']) => name).find(isSetting);
  if (named)
    return `names a file that holds "${named}=", which is read as part of the value; leave only the value in it`;
  return /^(["']).*\1$/s.test(value)
    ? 'names a file whose value is in quotes, which are read as part of it; remove them'
    : undefined;
}

/**
 * One line for each file that is written like `.env`, and for each provider's option whose file gives
 * no value. None is refused: a secret that was taken whole is still the one that sealed the data.
 */
export function remarksOnFiles(
  environment: Environment,
  canHaveFile: (name: string) => boolean,
): string[] {
  return namesWithFile(environment)
    .filter(canHaveFile)
    .flatMap((name) => {
      const content = contentFor(name, environment);
      const remark =
        'value' in content
          ? slipIn(content.value, canHaveFile)
          : OPTION.test(name) && content.problem;
      if (!remark) return [];
      const caution = SEALING.includes(name) ? ROTATE : '';
      return `${name}${SUFFIX}: ${remark}${caution}`;
    });
}

/** `upper` wins, also where one of them has `NAME` and the other `NAME_FILE`. */
export function overlay(
  lower: Environment,
  upper: Environment,
  canHaveFile: (name: string) => boolean,
): Environment {
  const isReplaced = (name: string): boolean => {
    const base = name.endsWith(SUFFIX) ? name.slice(0, -SUFFIX.length) : name;
    const other = base === name ? name + SUFFIX : base;
    return canHaveFile(base) && !OPTION.test(base) && Boolean(upper[other]?.trim());
  };
  return Object.fromEntries([
    ...Object.entries(lower).filter(([name]) => !isReplaced(name)),
    ...Object.entries(upper).filter(([, value]) => value !== undefined),
  ]);
}
