/** Whether tests are skipped for want of something, which is then said. In CI they run, and so fail. */
export function skips(name: string, found: unknown, reason: string): boolean {
  if (found || process.env.CI === 'true') return false;
  process.stderr.write(`Skipping "${name}": ${reason}.\n`);
  return true;
}
