// A provider's callback names an effect. That is a reason to look it up, whatever its state.
import { declaredContent, pickedContent, type Identity } from '../../effects/callbacks/content.ts';
import type { Effect } from '../../effects/effect.ts';
import { isDefinite, isUnchanged } from '../../effects/progress/transition.ts';
import type { Finding, SignedCallback } from '../../effects/provider.ts';
import { attest } from '../../evidence/records.ts';
import type { HttpRequest } from '../../protocol/provider/http-request.ts';
import type { Command } from '../../registry/command.ts';
import { isList } from '../../values/json.ts';
import type { View } from '../command/outcome.ts';
import { subjectOf } from '../command/record.ts';
import type { Engine, Work } from '../command/work.ts';
import { advance, effectAfter } from './effect-outcome.ts';
import { decidesSomething, recordLookup } from './look-up.ts';
import {
  askProvider,
  FINDINGS,
  hasLookup,
  operationOf,
  recordable,
  type Claimed,
} from './provider-call.ts';
import { withEffect, type EffectKey } from './with-effect.ts';

/** `later`: nothing could be learnt just now, so the callback is still owed a look. */
export type Heard = 'changed' | 'unchanged' | 'later';

/** Reads a callback whose content is signed. It is used only where the effect has no lookup. */
export type ReadContent = (effect: Effect, definition: Command) => Finding | undefined;

/** A signed callback, with all the effects that it names. */
export interface Content extends SignedCallback {
  readonly named: readonly Identity[];
}

/** What a signed body says of this effect. Throws if a handler's `readCallback` is at fault. */
export function findingInContent(
  engine: Engine,
  definition: Command,
  effect: Effect,
  { text, body, named }: Content,
): Finding | undefined {
  if (definition.http) {
    const others = named.filter(({ id }) => id !== effect.id);
    return declaredContent(effect.request as HttpRequest, body, effect, others);
  }
  const findings = operationOf(engine, definition)?.readCallback?.({ text, body }) ?? [];
  if (!isList(findings) || !findings.every(({ kind }) => FINDINGS.includes(kind)))
    throw new TypeError(`readCallback returns a list, each kind one of ${FINDINGS.join(', ')}`);
  const finding = pickedContent(findings, effect);
  return finding && recordable(engine, effect.id, finding);
}

function heard(before: Effect, next: Effect): Heard {
  return decidesSomething(before, next) ? 'changed' : 'unchanged';
}

async function believeContent(
  work: Work,
  view: View,
  effect: Effect,
  answer: Finding | undefined,
): Promise<Heard> {
  if (!answer || !isDefinite(answer)) return 'unchanged';
  const next = effectAfter(work, view, effect, { from: 'callback', answer });
  if (decidesSomething(effect, next)) {
    const data = { effect_id: effect.id, attempt: effect.attempt, answer: answer.kind };
    attest(work, subjectOf(view.record), 'effect.called_back', data);
  }
  return heard(effect, await advance(work, view, effect, next));
}

/** It may be called any number of times for one callback, by any number of workers. */
export async function hearCallback(
  engine: Engine,
  key: EffectKey,
  readContent?: ReadContent,
): Promise<Heard> {
  const claimed = await withEffect<Claimed | Heard>(engine, key, (work, view, effect) => {
    if (view.record.erased_at) return 'unchanged';
    // The call's own answer is on its way, and may be older than this.
    if (effect.state === 'sent') return 'later';
    if (hasLookup(engine, view.definition))
      return { ...view, tenant: work.tenant, effect: { ...effect, updated_at: work.now } };
    return believeContent(work, view, effect, readContent?.(effect, view.definition));
  });
  if (typeof claimed === 'string') return claimed;

  // This look is one besides the effect's schedule, so only a definite answer may change that.
  const asked = claimed.effect;
  const answer = await askProvider(engine, claimed);
  if (!isDefinite(answer)) return 'later';
  return withEffect(engine, key, async (work, view, effect): Promise<Heard> => {
    const next = await recordLookup(work, view, effect, { from: 'lookup', asked, answer });
    return isUnchanged(effect, asked) ? heard(effect, next) : 'later';
  });
}
