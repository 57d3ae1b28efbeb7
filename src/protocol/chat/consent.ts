// What a person last said about messages that they did not ask for.

/** `all` is their STOP or START. `marketing` is their switch in WhatsApp, which Meta enforces too. */
export const CONSENT_SCOPES = ['all', 'marketing'] as const;
export type ConsentScope = (typeof CONSENT_SCOPES)[number];

export interface Wish {
  readonly stopped: boolean;
  /** When they said so, by Meta's clock. */
  readonly at: string;
}

export type Consent = { readonly [scope in ConsentScope]?: Wish };

export function hasStopped(
  { consent }: { readonly consent: Consent | null },
  scope: ConsentScope = 'all',
): boolean {
  return consent?.[scope]?.stopped === true;
}

/** For two wishes that came in no known order. Of two in the same second, the stop counts. */
export function laterWish(one: Wish | undefined, other: Wish): Wish {
  if (!one) return other;
  const lead = Date.parse(one.at) - Date.parse(other.at);
  return lead > 0 || (lead === 0 && one.stopped) ? one : other;
}
