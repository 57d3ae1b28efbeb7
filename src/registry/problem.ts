import { ExplainedError } from '../store/explained-error.ts';

export type Path = readonly PropertyKey[];

/** Something wrong in a registry. The message ends with what to do about it. */
export interface Problem {
  readonly file: string;
  readonly line: number;
  readonly message: string;
}

/** Notes a problem at a path below the place that is being checked. */
export type Report = (path: Path, message: string) => void;

export function below(report: Report, ...base: Path): Report {
  return (path, message) => report([...base, ...path], message);
}

export class RegistryError extends ExplainedError {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    const lines = problems.map(({ file, line, message }) => `  ${file}:${line}: ${message}`);
    super(['The registry cannot be used:', ...lines].join('\n'));
    this.problems = problems;
  }
}
