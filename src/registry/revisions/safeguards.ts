// What an edit of the registry does to safeguards, and who may therefore publish it.
import type { Notice } from '../checks/notices.ts';
import type { Command, StepUp } from '../command.ts';
import { weakensStepUp } from '../compile/step-up.ts';
import type { Registry } from '../registry.ts';
import { commandPairs, without } from './pairs.ts';

export interface Warning {
  readonly code:
    | 'keys_change'
    | 'pause_follows'
    | 'order_not_kept'
    | 'confirmation_weakened'
    | 'scopes_weakened'
    | 'shield_weakened'
    | 'window_shortened'
    | Notice['code'];
  /** The id of a command, or the name of a role. */
  readonly about: string;
  readonly message: string;
}

const STRENGTH = { none: 0, simple: 1, strict: 2 };

function weakenings(before: Command, after: Command): Warning[] {
  const [scopes, shields] = [
    without(before.scopes, after.scopes),
    without(before.shields, after.shields),
  ];
  const found: [Warning['code'], string | false][] = [
    [
      'confirmation_weakened',
      STRENGTH[after.confirm] < STRENGTH[before.confirm] &&
        `confirm goes from ${before.confirm} to ${after.confirm}`,
    ],
    [
      'confirmation_weakened',
      weakensStepUp(before, after) && 'its step-up is removed, replaced or asked for less often',
    ],
    ['scopes_weakened', scopes.length > 0 && `it no longer needs ${scopes.join(', ')}`],
    ['shield_weakened', shields.length > 0 && `it loses the shield ${shields.join(', ')}`],
    [
      'window_shortened',
      before.class !== 'I0' && after.windowMs < before.windowMs && 'its window gets shorter',
    ],
  ];
  return found.flatMap(([code, message]) => (message ? [{ code, about: after.id, message }] : []));
}

/** The scopes that each role, and whoever writes without one, has after an edit and had not before. */
function gainedScopes(before: Registry, after: Registry): [who: string, scopes: string[]][] {
  const scopesOf = ({ roles }: Registry, role = ''): readonly string[] => roles.get(role) ?? [];
  return [
    ...[...after.roles].map(([role, scopes]): [string, string[]] => [
      role,
      without(scopes, scopesOf(before, role)),
    ]),
    [
      'default_role',
      without(scopesOf(after, after.defaultRole), scopesOf(before, before.defaultRole)),
    ],
  ];
}

export function weakened(before: Registry, after: Registry): Warning[] {
  // A new role, or a first registry, gives no existing person more rights, so it needs no warning.
  const isFirst = [...before.commands.values()].every(({ builtIn }) => builtIn);
  const widened = gainedScopes(before, after)
    .filter(
      ([who, scopes]) =>
        !isFirst && scopes.length > 0 && (before.roles.has(who) || who === 'default_role'),
    )
    .map(([about, scopes]): Warning => ({
      code: 'scopes_weakened',
      about,
      message: `it gains ${scopes.join(', ')}`,
    }));
  return [...commandPairs(before, after).flatMap((pair) => weakenings(...pair)), ...widened];
}

/** The commands that an edit changes or could stand in for, as they were and as they will be. */
function touchedBy(before: Registry, after: Registry): Command[] {
  const differing = (one: Registry, other: Registry): Command[] =>
    [...one.commands.values()].filter(
      ({ id, builtIn, digest }) => !builtIn && other.commands.get(id)?.digest !== digest,
    );
  const edited = differing(after, before);
  // Commands with the same handler or provider count too, or a new command with no scopes could
  // bypass theirs.
  const reached = new Set(edited.flatMap(({ handler, outside }) => [handler, outside?.provider]));
  const related = [...before.commands.values()].filter(({ handler, outside }) =>
    [handler, outside?.provider].some((name) => name !== undefined && reached.has(name)),
  );
  return [...edited, ...differing(before, after), ...related];
}

/** The ids of the live commands whose step-up an edit could get round, or gives new approvers. */
export function stepUpsReached(before: Registry, after: Registry): string[] {
  const ids = new Set(touchedBy(before, after).map(({ id }) => id));
  const gained = new Set(gainedScopes(before, after).flatMap(([, scopes]) => scopes));
  const gainsApprovers = (stepUp: StepUp): boolean =>
    stepUp.method === 'approval' && (gained.has(stepUp.scope) || gained.has('*'));
  return [...before.commands.values()]
    .filter(({ id, stepUp }) => stepUp && (ids.has(id) || gainsApprovers(stepUp)))
    .map(({ id }) => id);
}

/**
 * The scopes needed to publish an edit: those that a role gains or loses, and those of the commands
 * it affects.
 */
export function scopesToPublish(before: Registry, after: Registry): string[] {
  const touched = touchedBy(before, after);
  const approving = touched.flatMap(({ stepUp }) =>
    stepUp?.method === 'approval' ? [stepUp.scope] : [],
  );
  const moved = [...gainedScopes(before, after), ...gainedScopes(after, before)].flatMap(
    ([, scopes]) => scopes,
  );
  return [...new Set([...touched.flatMap(({ scopes }) => scopes), ...approving, ...moved])];
}
