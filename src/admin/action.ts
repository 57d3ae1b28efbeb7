import type { RunResult, View } from '../engine/command/outcome.ts';
import type { Reason } from '../protocol/reasons.ts';
import type { Json } from '../values/json.ts';
import { plainText } from '../values/template.ts';

export function argOf({ record }: View, name: string): string {
  return plainText(record.envelope.args[name]);
}

export function refusal(reason: Reason, result: Json = null): RunResult {
  return { ok: false, reason, result };
}
