// Which command a person's words led to. A key holds the ids that a source gave, and by the time of
// a resend the source may give others for the same words, or none.
import type { Mention } from '../../registry/args/mentions.ts';
import { sourceOf } from '../../registry/args/types/choice.ts';
import { isLines } from '../../registry/args/types/list/canonical.ts';
import type { Command } from '../../registry/command.ts';
import { fold } from '../../registry/wording/words.ts';
import type { ExpiringRows } from '../../store/delete-expired.ts';
import { upsertInto } from '../../store/rows.ts';
import { canonical, digest } from '../../values/digest.ts';
import type { Json, JsonObject } from '../../values/json.ts';
import { plainText } from '../../values/template.ts';
import { after, DAY } from '../../values/time.ts';
import type { CommandRecord } from './record.ts';
import type { Work } from './work.ts';

/** A command as it was asked for, before any source was consulted. */
export interface Wording {
  readonly definition: Command;
  readonly args: JsonObject;
  readonly mentions: readonly Mention[];
}

/** Whether the words led to the command as they were, or only once the person had given others. */
export type Way = 'as_given' | 'reworded';

interface Row {
  readonly tenant_id: string;
  readonly digest: string;
  readonly command_id: string;
  readonly expires_at: Date;
}

/** A window starts when its command ends, and a retry has a window of its own. */
const KEPT_PAST_WINDOW = 30 * DAY;

const SAVE = upsertInto<Row>('wordings', ['tenant_id', 'digest'], [], ['command_id', 'expires_at']);

export const EXPIRED_WORDINGS: ExpiringRows = {
  table: 'wordings',
  column: 'expires_at',
  where: `NOT EXISTS (SELECT FROM onceward.commands c
    WHERE c.tenant_id = wordings.tenant_id AND c.id = wordings.command_id AND c.holds_key)`,
};

/** It goes by the words as they first came: how a list is cut into lines depends on the source too. */
function asFirstGiven({ definition, args, mentions }: Wording, arg: string): Json {
  const [spec, value = null] = [definition.args[arg], args[arg]];
  if (!spec || sourceOf(spec) === undefined || value === null) return value;
  const formOf = (given: string): Json =>
    mentions.some((one) => one.arg === arg && one.by === 'id' && one.given === given)
      ? { id: given }
      : given.split('\n').map(fold);
  return isLines(value)
    ? value.map(({ item, quantity }) => canonical([formOf(item), quantity])).sort()
    : formOf(plainText(value));
}

/** Bound to the sender even where the key is not: "my landlord" is someone else for each person. */
function digestOf(actorId: string, wording: Wording, way: Way): string {
  const args = Object.keys(wording.args).map((arg) => [arg, asFirstGiven(wording, arg)]);
  return digest([actorId, wording.definition.id, Object.fromEntries(args), way]);
}

/** It need not be live. `actorIds` are all that one person has had. */
export async function commandWorded(
  { tx, tenant, commands }: Work,
  actorIds: readonly string[],
  wording: Wording,
  way: Way,
): Promise<CommandRecord | undefined> {
  const text = 'SELECT command_id FROM onceward.wordings WHERE tenant_id = $1 AND digest = $2';
  for (const actorId of actorIds) {
    const [row] = await tx.read<Row>(text, [tenant.id, digestOf(actorId, wording, way)]);
    if (row) return commands.find(row.command_id);
  }
  return undefined;
}

export function rememberWording(
  { tx, tenant, now }: Work,
  actorId: string,
  wording: Wording,
  way: Way,
  commandId: string,
): void {
  tx.stage(SAVE, {
    tenant_id: tenant.id,
    digest: digestOf(actorId, wording, way),
    command_id: commandId,
    expires_at: after(now, wording.definition.windowMs + KEPT_PAST_WINDOW),
  });
}

export async function eraseWordings(
  { tx, tenant }: Work,
  commandIds: readonly string[],
): Promise<void> {
  const text = 'DELETE FROM onceward.wordings WHERE tenant_id = $1 AND command_id = ANY($2)';
  await tx.query(text, [tenant.id, commandIds]);
}
