// The HTTP provider: any JSON API, called as a registry's `http:` describes.
import type { HttpRequest } from '../protocol/provider/http-request.ts';
import { extend } from '../values/extend.ts';
import { exchangeAs } from './credentials.ts';
import type { Exchange } from './exchange.ts';
import { judgeCall, judgeLookup, judgeRead } from './http/answer.ts';
import { lookupPath, toOutgoing } from './http/request.ts';
import type { CallAnswer, LookupAnswer, OperationWithLookup, ProviderCall } from './provider.ts';

type Contact = Pick<ProviderCall, 'provider' | 'timeLeft'>;

/** A GET changes nothing, so it can be repeated at once under a renewed token. */
async function get({ provider, timeLeft }: Contact, path: string): Promise<Exchange> {
  const outgoing = toOutgoing(provider.url, { method: 'GET', path, body: null });
  const first = await exchangeAs(provider, outgoing, timeLeft);
  const wasStale = first.kind === 'unsent' && first.reason === 'token_refused';
  return wasStale ? exchangeAs(provider, outgoing, timeLeft) : first;
}

/** An I0 command's GET. */
export async function httpRead(contact: Contact, request: HttpRequest): Promise<CallAnswer> {
  return judgeRead(await get(contact, request.path));
}

export const httpOperation: OperationWithLookup<HttpRequest> = {
  findsWithoutMemo: true,

  async call({ provider, request, keyed, effectId, timeLeft }) {
    const outgoing = toOutgoing(provider.url, request, keyed ? effectId : undefined);
    return judgeCall(
      request,
      await exchangeAs(provider, extend(outgoing, { isRepeatable: keyed }), timeLeft),
    );
  },

  async lookup(inquiry): Promise<LookupAnswer> {
    const { request, result } = inquiry;
    if (request.lookup === null) return { kind: 'unknown' };
    const path = lookupPath(request.lookup, result);
    if (path !== undefined) return judgeLookup(request, await get(inquiry, path));
    // With no result yet there is nothing to ask, which is not a lookup that failed.
    return result === null ? { kind: 'unknown' } : { kind: 'unknown', reason: 'not_in_result' };
  },
};
