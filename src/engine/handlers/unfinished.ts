// A helper that nobody awaits, and that waits for a timer as its handler returns, cannot be seen in
// time. It shows itself with its next query, and then a person must look at what is missing.
import { raiseAlert } from '../command/monitoring/alerts.ts';
import { transact, type Work } from '../command/work.ts';

export interface Unfinished {
  /** The handler's writes are kept, should the transaction commit. */
  readonly kept: () => void;
  /** Something that it started has gone on after its end. */
  readonly wentOn: () => void;
}

/** Raises the alert once both have happened, in either order. */
export function watchUnfinished({ engine, tenant, tx }: Work, commandId: string): Unfinished {
  let [isCommitted, hasGoneOn] = [false, false];
  const alertIfBoth = (): void => {
    if (!isCommitted || !hasGoneOn) return;
    const alert = { kind: 'handler_unfinished', commandId } as const;
    transact(engine, tenant.id, (work) => raiseAlert(work, alert)).catch((err: unknown) =>
      engine.log.error({ err, alert: alert.kind, command_id: commandId }, 'A person is needed'),
    );
  };
  return {
    kept: () =>
      tx.afterCommit(() => {
        isCommitted = true;
        alertIfBoth();
      }),
    wentOn() {
      hasGoneOn = true;
      alertIfBoth();
    },
  };
}
