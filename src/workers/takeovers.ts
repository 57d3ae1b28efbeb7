// Tells staff of what handlers have handed over, and ends takeovers whose time has run out.
import { lockTakeover, moveTakeover, takeoversDue } from '../access/takeovers.ts';
import { runTakeoverTimer } from '../conversation/takeover/lifecycle.ts';
import { transact, type Engine } from '../engine/command/work.ts';
import { nameOf, type Conversation } from '../protocol/chat/conversation.ts';
import { KeyedQueue } from '../scheduling/keyed-queue.ts';
import type { Backlog } from '../scheduling/worker.ts';

/** For each sweep, so that many that end together do not take every connection. */
const AT_A_TIME = 8;

function runTimer(engine: Engine, { tenant_id, actor_id }: Conversation): Promise<'idle'> {
  return transact(engine, tenant_id, async (work) => {
    const person = await lockTakeover(work, actor_id);
    if (person?.id === actor_id) await runTakeoverTimer(work, person);
    // An older replica merged or erased them, and left their takeover behind.
    else await moveTakeover(work, actor_id, actor_id);
    return 'idle' as const;
  });
}

export function takeoverTimers(engine: Engine, failed: (error: unknown) => void): Backlog {
  const queue = new KeyedQueue<Conversation>(nameOf, (due) => runTimer(engine, due), failed);
  return {
    queue,
    async sweep() {
      for (const due of await takeoversDue(engine.db, engine.clock.now(), AT_A_TIME))
        queue.wake(due);
    },
  };
}
