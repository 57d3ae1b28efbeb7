// What a signed body says of one effect. A body may describe several things, such as the items of a
// batch, or a refund and its payment, so a status counts only where it is tied to this effect.
import type { HttpRequest } from '../../protocol/provider/http-request.ts';
import { valueAt, type Json } from '../../values/json.ts';
import type { Effect } from '../effect.ts';
import { findingIn, referenceIn } from '../http/finding.ts';
import type { CallbackFinding, Finding } from '../provider.ts';
import { textsIn } from './names.ts';

export type Identity = Pick<Effect, 'id' | 'reference'>;

/** Nothing is believed of a body that says two things of one effect. */
function agreed<Found extends Finding>(findings: readonly Found[]): Found | undefined {
  const verdictOf = (found: Finding): string =>
    found.kind === 'refused' && found.reason === 'reversed' ? 'reversed' : found.kind;
  return new Set(findings.map(verdictOf)).size === 1 ? findings[0] : undefined;
}

function partsOf(value: Json): Json[] {
  if (typeof value !== 'object' || value === null) return [];
  return [value, ...Object.values(value).flatMap(partsOf)];
}

/** Whether `holder`, the object that has the status, is this effect. `itsId` is the provider's id of it. */
function isEffect(
  holder: Json,
  itsId: string | undefined,
  effect: Identity,
  others: readonly Identity[],
): boolean {
  if (effect.reference !== null && itsId !== undefined) {
    // A provider may count its charges and its transfers apart, so that one number names two things.
    const isUnique = !/^\d+$/.test(itsId) || textsIn(holder).includes(effect.id);
    return itsId === effect.reference && isUnique;
  }
  const members = Object.values(holder ?? {}).filter((member) => typeof member !== 'object');
  const has = (name: string | null): boolean => members.some((member) => String(member) === name);
  return has(effect.id) && !others.some(({ id, reference }) => has(id) || has(reference));
}

/** Finds the effect in a body, in the shape of its call's answer, and reads it by `outcome`. */
export function declaredContent(
  request: HttpRequest,
  body: Json,
  effect: Identity,
  others: readonly Identity[],
): Finding | undefined {
  const path = request.outcome?.field.split('.');
  if (!path) return undefined;
  const findings = partsOf(body).flatMap((part) => {
    if (valueAt(part, path) === undefined) return [];
    const finding = findingIn(request, part);
    const holder = valueAt(part, path.slice(0, -1)) ?? null;
    return isEffect(holder, referenceIn(request, part), effect, others) ? [finding] : [];
  });
  return agreed(findings);
}

/** Picks, from what a handler's `readCallback` has found, what is about this effect. */
export function pickedContent(
  findings: readonly CallbackFinding[],
  effect: Identity,
): Finding | undefined {
  return agreed(
    findings.filter(({ effectId, reference }) => {
      const canCompare = effect.reference !== null && reference !== undefined;
      if (canCompare && reference !== effect.reference) return false;
      return effectId === undefined ? canCompare : effectId === effect.id;
    }),
  );
}
