// What a provider's description of an effect says became of it.
import { VERDICTS, type HttpRequest } from '../../protocol/provider/http-request.ts';
import { valueAt, type Json } from '../../values/json.ts';
import { LONGEST_REFERENCE } from '../effect.ts';
import type { Finding } from '../provider.ts';

/** The string, number or boolean at a dotted path, as text. */
export function textAt(body: Json | undefined, path: string): string | undefined {
  const value = valueAt(body, path.split('.'));
  return value === undefined || typeof value === 'object' ? undefined : String(value);
}

/** The provider's own id of what a body describes. */
export function referenceIn(
  { outcome, reference_at }: HttpRequest,
  body: Json,
): string | undefined {
  return textAt(body, reference_at ?? outcome?.field.replace(/[^.]+$/, 'id') ?? 'id');
}

function resultOf(request: HttpRequest, body: Json): { result: Json; reference?: string } {
  const reference = referenceIn(request, body);
  const isUsable = reference && reference.length <= LONGEST_REFERENCE;
  return { result: body, ...(isUsable && { reference }) };
}

/**
 * Reads the effect itself, already taken out of any list or event, by the request's `outcome`.
 * It settles nothing unless the body has a status that `outcome` lists.
 */
export function findingIn(request: HttpRequest, body: Json): Finding {
  const { outcome } = request;
  if (!outcome) return { kind: 'unknown', reason: 'no_outcome' };
  const status = textAt(body, outcome.field);
  if (status === undefined) return { kind: 'unknown', reason: 'no_status' };
  const said = resultOf(request, body);
  switch (VERDICTS.find((verdict) => outcome[verdict].includes(status))) {
    case 'succeeded':
      return { kind: 'succeeded', ...said };
    case 'pending':
      return { kind: 'pending', ...said };
    case 'failed':
      return { kind: 'refused', ...said };
    case 'reversed':
      return { kind: 'refused', reason: 'reversed', ...said };
    case undefined:
      return { kind: 'unknown', reason: 'unlisted_status' };
  }
}

/** Reads a body that came with a 2xx. Where no `outcome` is declared, that status is the provider's word. */
export function findingInSuccess(
  request: HttpRequest,
  body: Json,
  answering: 'call' | 'lookup',
): Finding {
  const { outcome } = request;
  if (!outcome) {
    const saysFailed = ['status', 'data.status'].some(
      (path) => textAt(body, path)?.toLowerCase() === 'failed',
    );
    return saysFailed
      ? { kind: 'unknown', reason: 'undeclared_failure' }
      : { kind: 'succeeded', ...resultOf(request, body) };
  }
  const hasNoStatus = (valueAt(body, outcome.field.split('.')) ?? null) === null;
  return answering === 'call' && outcome.no_status && hasNoStatus
    ? { kind: outcome.no_status, ...resultOf(request, body) }
    : findingIn(request, body);
}
