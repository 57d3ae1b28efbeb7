// An error that we hand to a helper which nobody awaits would end the process, as an unhandled
// rejection. Those are caught here. Every other rejection is left to the host's listeners, or to Node.
const MOST_CAUSES = 5;

const owners = new WeakMap<object, (error: unknown) => void>();

function onUnhandled(reason: unknown): void {
  // An ORM, or the helper itself, may have wrapped it.
  for (let error = reason, depth = 0; error && depth < MOST_CAUSES; depth++) {
    const owner = owners.get(error);
    if (owner) {
      owner(reason);
      return;
    }
    error = (error as Error).cause;
  }
  if (process.listenerCount('unhandledRejection') > 1) return;
  process.off('unhandledRejection', onUnhandled);
  // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is not ours to change
  void Promise.reject(reason);
}

export function catchIfStray(error: unknown, onStray: (error: unknown) => void): void {
  if (typeof error !== 'object' || error === null) return;
  owners.set(error, onStray);
  if (!process.listeners('unhandledRejection').includes(onUnhandled))
    process.on('unhandledRejection', onUnhandled);
}
