// What Meta tells us besides messages: a person's switch for marketing, and the fate of a template.
import { recordWish } from '../access/consent.ts';
import { identify } from '../access/directory.ts';
import { loadTenant, tenantIds } from '../access/tenants.ts';
import { liveRegistry, transact, type Engine } from '../engine/command/work.ts';
import type { Refusals } from '../outbox/refusals.ts';
import { earliest } from '../values/time.ts';
import type { InboundPreference, TemplateChange } from '../whatsapp/inbound.ts';

export async function recordPreference(
  engine: Engine,
  tenantId: string,
  { address, stopped, at }: InboundPreference,
): Promise<void> {
  const now = engine.clock.now();
  // A time in the future would outlast every later change.
  const writtenAt = earliest(at, now) ?? now;
  const wish = { stopped, at: writtenAt.toISOString() };
  for (const { actor } of await identify(engine.db.spare, tenantId, [{ address, writtenAt }], now))
    await transact(engine, tenantId, (work) => recordWish(work, actor.id, 'preference', wish));
}

/** The webhook names no number, so a tenant is known by its account, and by its use of the template. */
async function concerns(
  engine: Engine,
  tenantId: string,
  change: TemplateChange,
  appSecret: string,
): Promise<boolean> {
  const connection = engine.connections.of(await loadTenant(engine.db, tenantId));
  if (!engine.connections.appSecretsOf(connection).includes(appSecret)) return false;
  if ((connection.business_account_id ?? change.accountId) !== change.accountId) return false;
  const { notifications } = await liveRegistry(engine, tenantId);
  return (
    connection.notice_template === change.name ||
    [...notifications.values()].some(({ template }) => template?.name === change.name)
  );
}

export async function noteTemplateChange(
  engine: Engine,
  refusals: Refusals,
  change: TemplateChange,
  appSecret: string,
): Promise<void> {
  const { name: template, language, event, reason, isHarmful } = change;
  const level = isHarmful ? 'warn' : 'info';
  engine.log[level]({ template, language, event, reason }, 'Meta has changed a template');
  for (const tenantId of isHarmful ? await tenantIds(engine.db) : [])
    if (await concerns(engine, tenantId, change, appSecret))
      await refusals.templateChanged(tenantId);
}
