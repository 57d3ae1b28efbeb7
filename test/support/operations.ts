import { randomUUID } from 'node:crypto';
import type { Provider } from '../../src/effects/provider.ts';
import type { Json } from '../../src/values/json.ts';

/** One effect, as both the attempt and the inquiry that an operation is given. It keeps its memo. */
export function contactWith<Request>(provider: Provider, request: Request) {
  const made = {
    effectId: randomUUID(),
    request,
    memo: null as Json,
    result: null as Json,
    askedAt: new Date(),
    number: 1,
    keyed: true,
    final: false,
    givenUp: false,
    restored: false,
    provider,
    timeLeft: () => 20_000,
    signal: new AbortController().signal,
    remember: async (memo: Json) => void (made.memo = memo),
  };
  return made;
}
