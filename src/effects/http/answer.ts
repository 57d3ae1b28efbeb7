// What an HTTP answer means for a call, a lookup or a read.
import type { ErrorRule, HttpRequest } from '../../protocol/provider/http-request.ts';
import { parseExactJson } from '../../values/exact-json.ts';
import { isList, isObject, isTooDeep, valueAt, type Json } from '../../values/json.ts';
import { retryAfter, type Exchange } from '../exchange.ts';
import type { CallAnswer, LookupAnswer } from '../provider.ts';
import { findingIn, findingInSuccess, textAt } from './finding.ts';

interface Answer {
  readonly status: number;
  readonly text: string;
  /** `undefined` for what is not JSON, such as a proxy's error page. */
  readonly body: Json | undefined;
  readonly retryAfterMs: number | undefined;
}

/** Statuses of the 4xx range that do not say "nothing happened". */
const DOUBTFUL = [408, 409, 423, 424, 425];
/** What a search calls the list of its matches. */
const MATCHES = ['results', 'items', 'data'];
const NOT_JSON = { kind: 'unknown', reason: 'not_json' } as const;
const NOT_FOUND = { kind: 'not_found' } as const;

function answerOf({ status, headers, body }: Extract<Exchange, { kind: 'answered' }>): Answer {
  const text = body.trim();
  const json = text === '' ? null : parseExactJson(text);
  return {
    status,
    text,
    body: isTooDeep(json) ? undefined : json,
    retryAfterMs: retryAfter(headers),
  };
}

function isSuccess({ status }: Answer): boolean {
  return status >= 200 && status < 300;
}

function unclear({ status, retryAfterMs }: Answer): CallAnswer & LookupAnswer {
  return { kind: 'unknown', reason: `http_${status}`, retryAfterMs };
}

/** The first rule that fits decides. */
function declaredMeaning<Meaning>(
  rules: readonly ErrorRule<Meaning>[] | undefined,
  answer: Answer,
): Meaning | undefined {
  return rules?.find(({ status, field, is, contains }) => {
    if (status === undefined ? isSuccess(answer) : status !== answer.status) return false;
    const text = field === undefined ? answer.text : textAt(answer.body, field);
    if (text === undefined || (is !== undefined && text !== is)) return false;
    return contains === undefined || text.toLowerCase().includes(contains.toLowerCase());
  })?.means;
}

/** Whether an error says that our key or reference was used before, so that an earlier attempt exists. */
function saysDuplicate(error: Json): boolean {
  if (typeof error === 'object' && error !== null) return Object.values(error).some(saysDuplicate);
  if (typeof error !== 'string') return false;
  return (
    /duplicate|^idempotency_error$|different request|^SENDER_BATCH_ID$/i.test(error) ||
    (/already/i.test(error) && /\bref(erence)?(\b|_)|idempoten/i.test(error))
  );
}

/** What the status alone says of an answer that is not a 2xx. */
function judgeError(answer: Answer): CallAnswer {
  const { status, body, retryAfterMs } = answer;
  if (status === 429) return { kind: 'unsent', reason: 'throttled', retryAfterMs };
  const refuses = status >= 400 && status < 500 && !DOUBTFUL.includes(status);
  return refuses ? { kind: 'refused', result: body } : unclear(answer);
}

export function judgeCall(request: HttpRequest, exchanged: Exchange): CallAnswer {
  if (exchanged.kind !== 'answered') return exchanged;
  const answer = answerOf(exchanged);
  const { body, text, retryAfterMs } = answer;
  switch (declaredMeaning(request.errors, answer)) {
    case 'refused':
      return { kind: 'refused', result: body };
    case 'duplicate':
      return { kind: 'unknown', reason: 'duplicate' };
    case 'unknown':
      return unclear(answer);
    case 'send_again':
      return { kind: 'unsent', reason: 'turned_away', retryAfterMs };
    case undefined:
  }
  if (isSuccess(answer))
    return body === undefined ? NOT_JSON : findingInSuccess(request, body, 'call');
  const judged = judgeError(answer);
  if (judged.kind !== 'refused') return judged;
  if (saysDuplicate(body ?? text)) return { kind: 'unknown', reason: 'duplicate' };
  // A 4xx whose body describes a live payment does not prove that nothing happened.
  const { kind } = findingIn(request, body ?? null);
  return kind === 'succeeded' || kind === 'pending' ? unclear(answer) : judged;
}

function isNothing(found: Json): boolean {
  return found === null || (isList(found) && found.length === 0);
}

function isEmptySearch(body: Json): boolean {
  const lists = Object.entries(isObject(body) ? body : {}).filter(([, value]) => isList(value));
  return lists.some(([name]) => MATCHES.includes(name)) && lists.every(([, v]) => isNothing(v));
}

/** Reads the body of a lookup that the provider carried out. */
function findIn(request: HttpRequest, body: Json): LookupAnswer {
  const { found_at, outcome } = request;
  const found = found_at === undefined ? body : (valueAt(body, found_at.split('.')) ?? null);
  if (isNothing(found)) return NOT_FOUND;
  const finding = findingInSuccess(request, found, 'lookup');
  const hasStatus = outcome && textAt(found, outcome.field) !== undefined;
  if (found_at !== undefined || hasStatus || !isEmptySearch(found)) return finding;
  // With an id of its own it may be the effect itself, such as an order with no items.
  return textAt(found, 'id') === undefined
    ? NOT_FOUND
    : { kind: 'unknown', reason: 'unclear_search' };
}

/** An answer that says nothing of the effect is `unknown`, always with a reason. */
export function judgeLookup(request: HttpRequest, exchanged: Exchange): LookupAnswer {
  if (exchanged.kind !== 'answered') return { ...exchanged, kind: 'unknown' };
  const answer = answerOf(exchanged);
  const { status, body, text } = answer;
  switch (declaredMeaning(request.lookup_errors, answer)) {
    case 'not_found':
      return NOT_FOUND;
    case 'refused':
      return { kind: 'refused', result: body };
    case 'unknown':
      return unclear(answer);
    case undefined:
  }
  if (status === 404) return NOT_FOUND;
  if (status !== 200) {
    // Another 2xx may only mean that the search has begun, so nothing but a listed status counts.
    const isReadable = isSuccess(answer) && request.outcome && body !== undefined;
    const found = isReadable ? findIn(request, body) : NOT_FOUND;
    return found.kind === 'not_found' ? unclear(answer) : found;
  }
  // An empty body is not an empty list: it says "found" where the status is all there is to read.
  if (text === '' && request.found_at === undefined)
    return findingInSuccess(request, null, 'lookup');
  return body === undefined || text === '' ? NOT_JSON : findIn(request, body);
}

/** A read changes nothing, so its body is only data, whatever status it may describe. */
export function judgeRead(exchanged: Exchange): CallAnswer {
  if (exchanged.kind !== 'answered') return exchanged;
  const answer = answerOf(exchanged);
  if (!isSuccess(answer)) return judgeError(answer);
  return answer.body === undefined ? NOT_JSON : { kind: 'succeeded', result: answer.body };
}
