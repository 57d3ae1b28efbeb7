// A registry's matchers and languages are made when a message first needs them. Of a large registry
// that would be too much for one turn of the event loop.
import type { Registry } from '../../registry/registry.ts';
import { slices } from '../../scheduling/slices.ts';
import { fileMatcher } from './file-phrases.ts';
import { prepareMatcher } from './interpret.ts';

export async function prepareToRead(registry: Registry): Promise<void> {
  const pause = slices();
  for (const { language } of registry.languageFiles) {
    fileMatcher(registry, language);
    await pause();
  }
  await prepareMatcher(registry);
}
