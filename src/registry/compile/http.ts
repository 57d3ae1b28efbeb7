import type { HttpOutcome, HttpRequest } from '../../protocol/provider/http-request.ts';
import { storable } from '../../values/json.ts';
import type { Declaration } from '../format/command.ts';

export type HttpDeclaration = NonNullable<Declaration['http']>;

/** One with no `field` says that the provider has no status to read, which is the default. */
function compileOutcome(declared: HttpDeclaration['outcome']): HttpOutcome | undefined {
  if (declared?.field === undefined) return undefined;
  const { field, no_status, succeeded = [], pending = [], failed = [], reversed = [] } = declared;
  return {
    field,
    succeeded: succeeded.map(String),
    pending: pending.map(String),
    failed: failed.map(String),
    reversed: reversed.map(String),
    ...(no_status && { no_status }),
  };
}

export function compileHttp(http: HttpDeclaration): HttpRequest {
  const { method, path, body = null, lookup = null } = http;
  const { encoding, key_header, found_at, reference_at } = http;
  const asText = (rules: HttpDeclaration['errors' | 'lookup_errors']): object[] | undefined =>
    rules?.map((rule) => ({ ...rule, is: rule.is?.toString() }));
  // Drops what is undefined, and cleans text that the ledger could not store.
  const reading = storable({
    encoding,
    key_header,
    outcome: compileOutcome(http.outcome),
    found_at,
    reference_at,
    errors: asText(http.errors),
    lookup_errors: asText(http.lookup_errors),
  }) as Partial<HttpRequest>;
  return { ...reading, method, path, body, lookup };
}

/** Spelling out that a 2xx is a success changes nothing, so it must not outdate open prompts. */
export function withoutDefaultOutcome(declared: Declaration): Declaration {
  const { http } = declared;
  if (!http?.outcome || http.outcome.field !== undefined) return declared;
  return { ...declared, http: { ...http, outcome: undefined } };
}
