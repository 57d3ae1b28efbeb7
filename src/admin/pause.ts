import { subjectOf } from '../engine/command/record.ts';
import type { AdminAction } from '../engine/command/work.ts';
import { attest } from '../evidence/records.ts';
import { successorsOf } from '../registry/revisions/pairs.ts';
import { argOf } from './action.ts';
import { unsentEffects } from './live-keys.ts';
import { changePaused, withFormerIds } from './paused-ids.ts';
import { lockRegistry } from './publish.ts';

function switching(type: 'registry.paused' | 'registry.resumed'): AdminAction {
  return {
    async run(work, _, view) {
      const command = argOf(view, 'command');
      // A publish may have renamed the command since this turn began.
      const live = await lockRegistry(work);
      const successors = successorsOf(command, work.registry, live.registry);
      const ids = successors.length > 0 ? successors.map(([, { id }]) => id) : [command];
      const others = live.tenant.paused.filter((id) => !ids.includes(id));
      const paused = type === 'registry.paused' ? [...others, ...ids] : others;
      const unsent = await unsentEffects(live);
      await changePaused(live, withFormerIds(paused, live.registry, unsent), view.record);
      attest(work, subjectOf(view.record), type, { command });
      return { ok: true, result: null };
    },
  };
}

export const pause: AdminAction = switching('registry.paused');
export const resume: AdminAction = switching('registry.resumed');
