interface Waiting<Item, Result> {
  readonly item: Item;
  readonly resolve: (result: Result) => void;
  readonly reject: (error: unknown) => void;
}

/** More than one, so that a group held up by a row lock does not hold up everybody. */
const GROUPS_AT_ONCE = 3;
const LARGEST_GROUP = 100;

/**
 * Group commit. Calls that come together, or while the database is busy, share one statement.
 * Each caller gets the result of its whole group.
 */
export function grouped<Item, Result>(
  run: (items: readonly Item[]) => Promise<Result>,
): (item: Item) => Promise<Result> {
  const waiting: Waiting<Item, Result>[] = [];
  let running = 0;

  async function runNext(): Promise<void> {
    if (waiting.length === 0 || running === GROUPS_AT_ONCE) return;
    const group = waiting.splice(0, LARGEST_GROUP);
    running++;
    try {
      const result = await run(group.map(({ item }) => item));
      for (const { resolve } of group) resolve(result);
    } catch (error) {
      for (const { reject } of group) reject(error);
    }
    running--;
    void runNext();
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.push({ item, resolve, reject });
      setImmediate(() => void runNext());
    });
}
