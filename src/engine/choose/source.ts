// Calls a source of choices, read-only and behind the same guard as a handler.
import type { Caller } from '../../access/caller.ts';
import { attest } from '../../evidence/records.ts';
import type { Mention } from '../../registry/args/mentions.ts';
import { sourceOf } from '../../registry/args/types/choice.ts';
import type { Command } from '../../registry/command.ts';
import type { Language } from '../../values/language.ts';
import type { Work } from '../command/work.ts';
import { done, type ChoiceCall, type ChoiceSource } from '../handler-api.ts';
import { callOf, runHandler } from '../handlers/savepoint.ts';
import { foundIn, MOST_CANDIDATES, optionOf, type Found } from './candidates.ts';

/** Who looks for something, and for which command. */
export interface Seeker {
  readonly caller: Caller;
  readonly definition: Command;
  readonly language: Language;
}

type Sought = Pick<Mention, 'arg' | 'by' | 'given'>;

async function consult(source: ChoiceSource, call: ChoiceCall, sought: Sought): Promise<Found> {
  const { by, given } = sought;
  // One more than is kept, to learn whether there are more.
  if (by === 'words')
    return foundIn(await source.search({ ...call, words: given, limit: MOST_CANDIDATES + 1 }));
  const candidate = (await source.find({ ...call, id: given })) ?? null;
  const options = candidate === null ? [] : [optionOf(candidate)];
  // A source that reads `007` as 7 must not give one thing a second key.
  return { options: options.filter(({ id }) => id === given), hasMore: false };
}

/** `undefined` if the source has thrown, run out of time or returned nonsense. */
export async function seek(
  work: Work,
  { caller, definition, language }: Seeker,
  sought: Sought,
): Promise<Found | undefined> {
  const spec = definition.args[sought.arg];
  const name = (spec && sourceOf(spec)) ?? '';
  const source = work.engine.choices.get(name);
  // Thrown outside the savepoint, so the turn is tried again: another replica may have the source.
  if (!source) throw new Error(`This process has no source ${name} for ${definition.id}`);

  const outcome = await runHandler(
    work,
    { name: `choices.${name}`, readOnly: true },
    async (db) => {
      const { actor, tenantId, now } = callOf(work, caller, {}, db);
      return done(await consult(source, { actor, db, tenantId, language, now }, sought));
    },
  );
  if (outcome.ok) return outcome.result as Found;
  const data = { command: definition.id, reason: outcome.reason };
  attest(work, { actor_id: caller.id }, 'query.failed', data);
  return undefined;
}
