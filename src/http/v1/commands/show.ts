// From a command's record to what the API gives.
import type { Caller } from '../../../access/caller.ts';
import { Reader } from '../../../conversation/languages/reader.ts';
import { sinceThen } from '../../../conversation/say/outcome/standing.ts';
import { summaryOf } from '../../../conversation/say/outcome/summary.ts';
import { followerOf, storyOf, storyOfOne } from '../../../engine/command/history/story.ts';
import type { Story, View } from '../../../engine/command/outcome.ts';
import type { CommandRecord } from '../../../engine/command/record.ts';
import { viewOf, type Work } from '../../../engine/command/work.ts';
import { TamperedError } from '../../../keys/keyring.ts';
import { nameOf } from '../../../protocol/envelope.ts';
import { statusOf } from '../../../protocol/lifecycle.ts';
import { particularsOf } from './particulars.ts';
import type { Shown, Listed } from './schemas.ts';

async function showStory(work: Work, view: View, findStory = storyOf): Promise<Shown['story']> {
  const story = await findStory(work, view);
  const { current, state, sequels } = story;
  const newestUndo = sequels.findLast(({ undo_of }) => undo_of === current.record.id);
  // An undo has a story too: an earlier attempt at it may be the one that is in doubt.
  const undo = newestUndo && (await findStory(work, await viewOf(work, newestUndo)));
  const reader = Reader.of(work, { language: null });
  return {
    command_id: current.record.id,
    status: statusOf(state),
    state,
    reason: current.record.reason,
    summary: summaryOf(reader, current),
    since: sinceThen(reader, view.record, story) || null,
    followed_by: followerOf(story)?.id ?? null,
    undo: undo ? { command_id: undo.attempt.id, state: undo.state } : null,
  };
}

/** For a list, in which a row that fails its MAC must not hide the others. */
function storyAsStored(work: Work, view: View): Promise<Story> {
  return storyOf(work, view).catch((error: unknown) => {
    if (error instanceof TamperedError) return storyOfOne(view);
    throw error;
  });
}

/** The stored answer to a write, with the story of its command as it stands by now. */
export async function withStoryNow(work: Work, body: object): Promise<object> {
  const id = 'envelope' in body && 'command_id' in body ? String(body.command_id) : undefined;
  const record = id === undefined ? undefined : await work.commands.find(id);
  if (!record) return body;
  const view = await viewOf(work, record);
  return { ...body, story: await showStory(work, view) };
}

export async function showCommand(work: Work, view: View, findStory = storyOf): Promise<Shown> {
  const { id, idempotency_key, state, reason, result, outcome_ref, envelope } = view.record;
  const { created_at, updated_at, ttl_expires_at, erased_at } = view.record;
  return {
    command_id: id,
    command: nameOf(envelope),
    idempotency_key,
    status: statusOf(state),
    state,
    reason,
    summary: summaryOf(Reader.of(work, { language: null }), view),
    result,
    outcome_ref,
    envelope,
    labels: [...(view.record.labels ?? [])],
    created_at: created_at.toISOString(),
    updated_at: updated_at.toISOString(),
    ttl_expires_at: ttl_expires_at?.toISOString() ?? null,
    erased_at: erased_at?.toISOString() ?? null,
    story: await showStory(work, view, findStory),
  };
}

export async function showListed(
  work: Work,
  caller: Caller,
  records: readonly CommandRecord[],
): Promise<Listed[]> {
  const particulars = await particularsOf(work, caller, records);
  const items: Listed[] = [];
  for (const record of records) {
    const shown = await showCommand(work, await viewOf(work, record), storyAsStored);
    items.push({ ...shown, ...particulars(record) });
  }
  return items;
}
