import type { ReceivedRequest } from '../../src/simulator/faults.ts';
import { MINUTE, SECOND } from '../../src/values/time.ts';
import { isPost } from './faults.ts';
import { holdLocks } from './locks.ts';
import type { Person } from './person.ts';
import { until } from './until.ts';
import { startWorld, type Options, type World } from './world.ts';

/** The word that pays under each set of shields. Only `/transfers` honours a key. */
export const SHIELDED = {
  keyed: ['S1'],
  serial: ['S2'],
  plain: ['S3'],
  checked: ['S4'],
  both: ['S1', 'S4'],
};
export const SETTLE = 10 * MINUTE;

export function payment(word: string, shield: string[], http: object = {}) {
  const path = shield.includes('S1') ? '/transfers' : '/payouts';
  return {
    id: `shield.${word}`,
    summary: 'Pay',
    phrases: [`${word} {payee}`],
    args: { payee: { type: 'id' } },
    confirm: 'none',
    idempotency: { class: 'I3', shield },
    http: {
      provider: 'bank',
      method: 'POST',
      path,
      timeout: '30s',
      settle: '10m',
      body: { reference: '{effect_id}', to: '{payee}', cents: 100 },
      ...(shield.includes('S4') && { lookup: `${path}/{effect_id}` }),
      ...http,
    },
    reply: 'Paid {payee}.',
  };
}

/** The same payment through the handler of that name. */
export function handled(word: string) {
  const { http, ...command } = payment(word, ['S3']);
  return { ...command, handler: word, effect: { provider: http.provider } };
}
export const PAID = { kind: 'succeeded', result: {} } as const;

export const registryOf = (...commands: object[]) => ({
  'effects.yaml': JSON.stringify({ commands }),
});

export function startShielded({
  timeout = '30s',
  ...options
}: Options & { timeout?: string } = {}) {
  const commands = Object.entries(SHIELDED).map(([word, shield]) =>
    payment(word, shield, { timeout }),
  );
  return startWorld({ files: registryOf(...commands), ...options });
}

export const postTo = (payee: string) => (request: ReceivedRequest) =>
  isPost(request) && (request.body as { to: string }).to === payee.toUpperCase();
export const posts = (world: World) => world.bank.requests.filter(isPost);

/** Long enough for the first resends and lookups, and well short of `settle`. */
export async function passBackoffs(world: World, times = 4) {
  for (let i = 0; i < times; i++) await world.pass(10 * SECOND);
}

export const effects = (world: World) => world.sql('SELECT * FROM onceward.effects ORDER BY seq');

export const untilEffects = (world: World, state: string, count: number) =>
  until(
    `${count} effects to be ${state}`,
    async () => (await effects(world)).filter((effect) => effect.state === state).length === count,
  );

export const lastTold = (person: Person) => person.received().at(-1)?.text;

/** An admin who has not written today can be told nothing, so what is held comes once they do. */
export const heldFor = async (admin: Person) =>
  (await admin.exchange(admin.compose('hi'))).slice(0, -1).map(({ text }) => text);

/** Holds each worker inside the commit of `sent`, which completes whatever becomes of the worker. */
export async function holdCommitsOfSent(world: World) {
  await world.sql(`
    CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS
      'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN NULL; END';
    CREATE CONSTRAINT TRIGGER hold AFTER INSERT OR UPDATE ON onceward.effects INITIALLY DEFERRED
      FOR EACH ROW WHEN (NEW.state = 'sent') EXECUTE FUNCTION hold()`);
  return holdLocks(world, 'SELECT pg_advisory_xact_lock(1)');
}

type Child = Awaited<ReturnType<World['spawn']>>;

/** Freezes a process at a moment when it holds no transaction, whose locks would stop the others. */
export function freeze(world: World, child: Child) {
  const open = `SELECT FROM pg_stat_activity WHERE datname = current_database()
    AND backend_type = 'client backend' AND pid <> pg_backend_pid() AND xact_start IS NOT NULL`;
  return until('a moment between transactions', async () => {
    child.signal('SIGSTOP');
    const isClear = (await world.sql(open)).length === 0;
    if (!isClear) child.signal('SIGCONT');
    return isClear;
  });
}
