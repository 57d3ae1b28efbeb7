// The registry folder against the live registry.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { loadEnvironment } from '../../../app/environment.ts';
import { readLocalSettings } from '../../../app/settings/read.ts';
import { errorInFolder, loadFolder, readFolder } from '../../../registry/folder.ts';
import type { Problem } from '../../../registry/problem.ts';
import { isFileName, type RegistryFiles } from '../../../registry/registry.ts';
import type { Warning } from '../../../registry/revisions/safeguards.ts';
import { ExplainedError } from '../../../store/explained-error.ts';
import { readText } from '../../../store/text-file.ts';
import { digest } from '../../../values/digest.ts';
import { allOf, configuredApi, request, type Endpoint } from '../../shared/api-client.ts';
import { askFirst } from '../../shared/confirm.ts';
import { count, printPage, terminalSafe, type Listed } from '../../shared/output.ts';

interface Live {
  readonly revision: number;
  readonly files: RegistryFiles;
}

interface Checked {
  readonly revision: number;
  readonly problems: readonly Problem[];
  readonly warnings: readonly Warning[];
  readonly in_progress: readonly string[];
  readonly diff: string;
}

interface Published {
  readonly revision: number;
  readonly changed: boolean;
  readonly warnings: readonly Warning[];
}

/** The revisions that a folder has pushed or pulled, which it is safe to replace. */
const SEEN = '.seen';

export function folderOf(given: string | undefined): string {
  return given ?? readLocalSettings(loadEnvironment()).ONCEWARD_REGISTRY;
}

function seenBy(folder: string): string[] | undefined {
  const file = join(folder, SEEN);
  return existsSync(file) ? readText(file).split('\n').filter(Boolean) : undefined;
}

/** Includes the revision number, because a rollback is a new revision with files seen before. */
function markOf({ revision, files }: Live): string {
  return `${revision} ${digest(files)}`;
}

function noteSeen(folder: string, live: Live): void {
  const marks = new Set([...(seenBy(folder) ?? []), markOf(live)]);
  writeFileSync(join(folder, SEEN), [...marks, ''].join('\n'));
}

export function warn(warnings: readonly Warning[]): void {
  for (const { about, message } of warnings)
    console.error(terminalSafe(`warning: ${about}: ${message}`));
}

/** The service's own verdict, since only it knows the handlers, the providers and the live keys. */
export async function checkLive(
  api: Endpoint,
  folder: string,
): Promise<Checked & Pick<Live, 'files'>> {
  const { files } = await loadFolder(folder, {});
  const checked = await request<Checked>(api, '/v1/registry/check', { files });
  if (checked.problems.length > 0) throw errorInFolder(folder, checked.problems);
  warn(checked.warnings);
  for (const command of checked.in_progress)
    console.error(
      `warning: ${command}: this edit changes its keys, so it cannot be published while such a command is in progress`,
    );
  return { ...checked, files };
}

export async function diff(
  given: string | undefined,
  { exitCode }: { readonly exitCode?: true },
): Promise<void> {
  const checked = await checkLive(configuredApi(), folderOf(given));
  console.log(
    terminalSafe(checked.diff.trimEnd()) ||
      `The folder is the same as revision ${checked.revision}.`,
  );
  if (exitCode && checked.diff) process.exitCode = 1;
}

interface PushOptions {
  readonly expectedRevision?: string;
  readonly force?: true;
  readonly yes?: true;
}

export async function push(given: string | undefined, options: PushOptions): Promise<void> {
  const [api, folder] = [configuredApi(), folderOf(given)];
  const live = await request<Live>(api, '/v1/registry');
  const { files, warnings, diff: changes } = await checkLive(api, folder);
  const isUnseen = live.revision > 0 && seenBy(folder)?.includes(markOf(live)) === false;
  if (changes && isUnseen && !options.force && options.expectedRevision === undefined)
    throw new ExplainedError(
      `Revision ${live.revision} was published from elsewhere, and this push would undo it. Compare with \`onceward registry diff\`, then pull that revision, or push with --force.`,
    );
  if (warnings.length > 0) await askFirst('Publish it?', options);

  const body = { expected_revision: Number(options.expectedRevision ?? live.revision), files };
  const { revision, changed } = await request<Published>(api, '/v1/registry', body, 'PUT');
  console.log(
    changed ? `Published revision ${revision}.` : `The folder is the same as revision ${revision}.`,
  );
  try {
    noteSeen(folder, { revision, files });
  } catch {
    // A read-only folder, as in a container, is published all the same.
  }
}

export async function pull(
  given: string | undefined,
  { force }: { readonly force?: true },
): Promise<void> {
  const [api, folder] = [configuredApi(), folderOf(given)];
  const { revision, files } = await request<Live>(api, '/v1/registry');
  if (!Object.keys(files).every(isFileName))
    throw new ExplainedError(`${api.url} names a file outside the folder.`);
  const present = await readFolder(folder);
  const history = await allOf<{ digest: string }>(api, '/v1/registry/revisions');
  const isKept =
    Object.keys(present).length === 0 || history.some((each) => each.digest === digest(present));
  if (!isKept && !force)
    throw new ExplainedError(
      `${folder} has edits that were never published. Commit them to git, then pull with --force.`,
    );

  mkdirSync(folder, { recursive: true });
  for (const name of Object.keys(present)) if (!(name in files)) rmSync(join(folder, name));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    if (present[name] !== text) writeFileSync(join(folder, name), text);
  }
  noteSeen(folder, { revision, files });
  console.log(
    `${folder} now holds revision ${revision}: ${count(Object.keys(files).length, 'file')}.`,
  );
}

export async function history(options: { readonly json?: true }): Promise<void> {
  const items = await allOf<Listed>(configuredApi(), '/v1/registry/revisions', { order: 'desc' });
  printPage({ items, next_cursor: null }, ['revision', 'created_at', 'created_by'], options);
}

export async function rollback(to: string): Promise<void> {
  const api = configuredApi();
  const { revision: expected_revision } = await request<Live>(api, '/v1/registry');
  const path = `/v1/registry/revisions/${encodeURIComponent(to)}/rollback`;
  const { revision, warnings } = await request<Published>(api, path, { expected_revision });
  warn(warnings);
  console.log(`The live revision is ${revision}, with the files of revision ${to}.`);
}
