// What is allowed in a registry, but may make Onceward misread a provider or a message.
import type { HttpRequest } from '../../protocol/provider/http-request.ts';
import { placeholdersIn } from '../../values/template.ts';
import type { Command } from '../command.ts';
import { phraseOverlaps, type Overlap } from '../overlaps/notices.ts';
import type { Registry } from '../registry.ts';

export interface Notice {
  readonly code:
    | 'no_outcome'
    | 'lookup_not_unique'
    | 'pending_without_lookup'
    | 'key_not_sent'
    | 'misleading_example'
    | 'language_file'
    | 'yaml_trap'
    | Overlap['code'];
  /** The id of a command, `registry`, or a file and a line. */
  readonly about: string;
  readonly message: string;
}

/** Whether the lookup names something that the provider knows this effect by, and no other. */
function singlesOut({ shields, args }: Command, { path, body, lookup }: HttpRequest): boolean {
  const sent = placeholdersIn(JSON.stringify([path, body]));
  if (shields.includes('S1')) sent.push('effect_id');
  return placeholdersIn(lookup ?? '').some((name) =>
    name === 'effect_id' || name === 'command_id'
      ? sent.includes(name)
      : name.split('.')[0] === 'result' && !Object.hasOwn(args, 'result'),
  );
}

function noticesAbout(command: Command): Notice[] {
  const { id, http, shields } = command;
  if (!http || command.class !== 'I3') return [];
  const canBePending = http.outcome?.pending.length || http.outcome?.no_status === 'pending';
  const found: [Notice['code'], unknown, string][] = [
    [
      'no_outcome',
      !command.declaresOutcome,
      'any 2xx answer counts as done, even one whose body says declined or pending. Declare http.outcome, or write outcome: { no_status: succeeded } if the provider has no status to read',
    ],
    [
      'lookup_not_unique',
      http.lookup !== null && !singlesOut(command, http),
      'its lookup cannot single out its effect, so it may miss the payment or find another. Send {effect_id} in the call and name it in the lookup, or look up by {result.id}',
    ],
    [
      'pending_without_lookup',
      canBePending && http.lookup === null,
      'it can be pending and has no lookup, so only a callback or an admin can settle it. Add http.lookup',
    ],
    [
      'key_not_sent',
      http.key_header && !shields.includes('S1'),
      'key_header is sent only under the shield S1. Add that shield, or remove key_header',
    ],
  ];
  return found.flatMap(([code, applies, message]) =>
    applies ? [{ code, about: id, message }] : [],
  );
}

export function trapNotices({ traps }: Registry): Notice[] {
  return traps.map(({ file, line, message }) => ({
    code: 'yaml_trap',
    about: `${file}:${line}`,
    message,
  }));
}

export function noticesOf(registry: Registry): Notice[] {
  return [
    ...trapNotices(registry),
    ...[...registry.commands.values()].flatMap(noticesAbout),
    ...phraseOverlaps(registry),
  ];
}

/**
 * The notices of `next` that its editor is warned of: an overlap or a trap that is new, and the
 * lookup of a new or edited command, since that can get a payment's outcome wrong.
 */
export function broughtByEdit(
  notices: readonly Notice[],
  live: Registry,
  next: Registry,
): Notice[] {
  const hasOverlaps = notices.some(({ code }) => code === 'phrases_overlap');
  const known = [...(hasOverlaps ? phraseOverlaps(live) : []), ...live.traps].map(
    ({ message }) => message,
  );
  return notices.filter(({ code, about, message }) => {
    if (code === 'lookup_not_unique')
      return next.commands.get(about)?.digest !== live.commands.get(about)?.digest;
    if (code !== 'phrases_overlap' && code !== 'yaml_trap') return false;
    // Lines move, so a trap is known by its words. A second one like it is new.
    const index = known.indexOf(message);
    if (index >= 0) known.splice(index, 1);
    return index < 0;
  });
}
