// What a check says of a registry's language files and examples.
import type { Notice } from '../../registry/checks/notices.ts';
import { isLarge } from '../../registry/large/size.ts';
import { buildRegistry, type Registry, type RegistryFiles } from '../../registry/registry.ts';
import { offThread, TooMuchWorkError } from '../../scheduling/threads/off-thread.ts';
import { languageNotices } from '../languages/files/notices.ts';
import { misleadingExamples } from './free/misleading-examples.ts';

async function adviceOf(registry: Registry): Promise<Notice[]> {
  return [...languageNotices(registry.languageFiles), ...(await misleadingExamples(registry))];
}

export async function adviceOfFiles(files: RegistryFiles): Promise<Notice[]> {
  const { registry } = buildRegistry(files);
  return registry ? adviceOf(registry) : [];
}

const adviceOnThread = offThread(import.meta.url, adviceOfFiles, { seconds: 60, megabytes: 1024 });

/** `registry` was built from `files`. It trains classifiers, so call it outside any transaction. */
export async function adviceOn(
  tenantId: string,
  files: RegistryFiles,
  registry: Registry,
): Promise<Notice[]> {
  try {
    return await (isLarge(files) ? adviceOnThread(tenantId, files) : adviceOf(registry));
  } catch (error) {
    if (!(error instanceof TooMuchWorkError)) throw error;
    const message = `its examples and language files were not checked. ${error.message} "onceward registry check" has no such limit`;
    return [{ code: 'misleading_example', about: 'registry', message }];
  }
}
