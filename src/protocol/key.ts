// Stored keys depend on every byte that is hashed here. Fixed vectors pin them: change nothing.
import { digest } from '../values/digest.ts';
import { extend } from '../values/extend.ts';
import type { Envelope } from './envelope.ts';

export type Meaning = Pick<
  Envelope,
  'tenant_id' | 'effective_actor_id' | 'intent' | 'args' | 'command_kind' | 'note'
>;

function keyInputs({ tenant_id, effective_actor_id, intent, args, command_kind }: Meaning): object {
  return { tenant_id, actor_id: effective_actor_id, intent, args, command_kind };
}

/** IDS VII: equal for every delivery and every wording of one command. */
export function keyOf(meaning: Meaning): string {
  return digest(keyInputs(meaning));
}

/** IDS VIII.D: tells apart two envelopes that share a key. */
export function fingerprintOf(meaning: Meaning): string {
  return digest(extend(keyInputs(meaning), { note: meaning.note }));
}

/** Equal for all commands on one thing, whatever their action and sender. */
export function targetKeyOf({ intent }: Pick<Envelope, 'intent'>): string {
  return digest({ entity: intent.entity, target: intent.target });
}

/** Covers what was typed through the fingerprint, so it can be checked after that is erased. */
export function envelopeDigest(envelope: Envelope, fingerprint: string): string {
  const { intent, args, note, ...impersonal } = envelope;
  return digest(extend(impersonal, { entity: intent.entity, action: intent.action, fingerprint }));
}
