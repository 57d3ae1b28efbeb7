// Meta's errors, and what each calls for.

/** As it comes in an answer, a status or a webhook. */
export interface MetaError {
  /** Null when Meta gave none. */
  readonly code: number | null;
  readonly subcode?: number | undefined;
  /** Of the answer, if it came in one. */
  readonly http_status?: number | undefined;
  /** Meta's own words, without any phone number. */
  readonly details?: string | undefined;
  /** What Meta's support asks for. */
  readonly fbtrace_id?: string | undefined;
}

/** What to do about a send that Meta refused. */
export type Remedy =
  | 'slow_number'
  | 'slow_person'
  | 'wait_for_meta'
  | 'retry'
  | 'call_operator'
  | 'hold_templates'
  | 'fix_template'
  | 'wait_for_person'
  | 'wait_a_day'
  | 'give_up';

export const WINDOW_CLOSED = 131047;
/** A test number's list lacks the recipient. */
export const NOT_ON_TEST_LIST = 131030;
/** The template has not been approved in that language, or at all. */
export const NO_SUCH_TEMPLATE = 132001;
/** The person has switched off marketing messages in WhatsApp. */
export const MARKETING_STOPPED = 131050;
/** The message's identity hash is out of date. */
export const IDENTITY_CHANGED = 137000;
/** Meta gives it for an outage and for a bad request alike. */
export const UNKNOWN_ERROR = 1;

type Codes = readonly (number | readonly [from: number, to: number])[];

const TEMPLATE_REMEDIES: readonly (readonly [Remedy, Codes])[] = [
  ['hold_templates', [131042, 131048, 131064]],
  ['fix_template', [100, 131008, 131009, [132000, 132999]]],
  ['wait_a_day', [131049]],
];

const REMEDIES: readonly (readonly [Remedy, Codes])[] = [
  ['slow_number', [4, 80007, 130429, 131057]],
  ['slow_person', [131056]],
  ['wait_for_meta', [UNKNOWN_ERROR, 2, 131000, 131016, 133004]],
  ['call_operator', [0, 3, 10, 33, 190, [200, 299], 368, 133010]],
  ['call_operator', [131005, 131031, 131037, 131042, 131045, 131048, 131064]],
  ['wait_for_person', [WINDOW_CLOSED]],
  ['give_up', [100, 130472, 130497, 131008, 131009, 131021, 131026, NOT_ON_TEST_LIST]],
  ['give_up', [131049, 131050, 131051, 131053, 131062, [132000, 132999], IDENTITY_CHANGED]],
];

/** Meta throttles with HTTP 400, so the code decides, and the status only where the code is unknown. */
export function remedyFor(error: MetaError, sent: 'message' | 'template' = 'message'): Remedy {
  const { code, subcode, http_status = 0 } = error;
  // The token has lost its access to the number.
  if (code === 100 && subcode === 33) return 'call_operator';
  const has = (codes: Codes): boolean =>
    code !== null &&
    codes.some((c) => (typeof c === 'number' ? c === code : c[0] <= code && code <= c[1]));
  const remedies = sent === 'template' ? [...TEMPLATE_REMEDIES, ...REMEDIES] : REMEDIES;
  const otherwise = http_status >= 500 ? 'wait_for_meta' : 'retry';
  return remedies.find(([, codes]) => has(codes))?.[0] ?? otherwise;
}

/** Whether a message that Meta refused with this error might arrive without its medium or link button. */
export function mayBlameExtras(error: MetaError | undefined): boolean {
  return error !== undefined && ['give_up', 'retry'].includes(remedyFor(error));
}
