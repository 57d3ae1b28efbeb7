// The public API. Each name here is a promise to every later release.
export { createOnceward } from './app/library.ts';
export type { Onceward, OncewardOptions } from './app/library.ts';
export type {
  AcceptedCallback,
  CallbackRequest,
  CallbackScheme,
} from './effects/callbacks/schemes.ts';
export { mpesaPush } from './effects/mpesa/push.ts';
export type { MpesaPush } from './effects/mpesa/push.ts';
export type {
  Attempt,
  CallAnswer,
  CallbackFinding,
  Finding,
  Inquiry,
  LookupAnswer,
  Operation,
  SignedCallback,
} from './effects/provider.ts';
export { stripeCharge } from './effects/stripe/charge.ts';
export type { StripeCharge } from './effects/stripe/charge.ts';
export { stripeCheckout } from './effects/stripe/checkout.ts';
export type { StripeCheckout } from './effects/stripe/checkout.ts';
export { stripeRefund } from './effects/stripe/refund.ts';
export type { StripeRefund } from './effects/stripe/refund.ts';
export {
  choiceSource,
  defineHandlers,
  done,
  effectHandler,
  factsChanged,
  handler,
  refuse,
  stale,
} from './engine/handler-api.ts';
export type {
  Call,
  CallingActor,
  Contact,
  Candidate,
  ChoiceLookup,
  ChoiceSearch,
  ChoiceSource,
  Db,
  Done,
  EffectHandler,
  EndsKeys,
  FileContent,
  Handler,
  HandlerDb,
  Handlers,
  HandsOver,
  Notified,
  Notifies,
  NotifyOptions,
  NotifyStatus,
  Original,
  Refusal,
  Sender,
  Settled,
  Settlement,
  Verdict,
  Withdraws,
} from './engine/handler-api.ts';
export { guardPool } from './engine/handlers/db/guard-pool.ts';
export type { TypedRecord as EvidenceRecord, RecordType } from './evidence/catalogue.ts';
export { parseExactJson, stringifyExactJson } from './values/exact-json.ts';
export type { Money } from './values/money.ts';
export { REASONS } from './protocol/reasons.ts';
export type { Reason } from './protocol/reasons.ts';
export { loadFile } from './engine/files/load.ts';
