// The layout that is remembered for each of a tenant's providers.
import type { Registry } from '../registry/registry.ts';
import type { Sql } from '../store/sql.ts';
import { EMPTY_LAYOUT, type Layout } from './statement/layout.ts';

/** The providers that the registry names, and any other that has a layout. */
export async function layoutsOf(
  sql: Sql,
  tenantId: string,
  registry: Registry,
): Promise<Map<string, Layout | null>> {
  const rows = await sql.query<{ provider: string; layout: Partial<Layout> }>(
    'SELECT provider, layout FROM onceward.statement_layouts WHERE tenant_id = $1',
    [tenantId],
  );
  const layouts = new Map<string, Layout | null>();
  for (const { outside } of registry.commands.values())
    if (outside) layouts.set(outside.provider, null);
  for (const { provider, layout } of rows) layouts.set(provider, { ...EMPTY_LAYOUT, ...layout });
  return layouts;
}

/** The registry may have dropped a provider whose last statement is still to come. */
export async function hasEffects(sql: Sql, tenantId: string, provider: string): Promise<boolean> {
  const text = 'SELECT FROM onceward.effects WHERE tenant_id = $1 AND provider = $2 LIMIT 1';
  return (await sql.query(text, [tenantId, provider])).length > 0;
}

export async function rememberLayout(
  sql: Sql,
  tenantId: string,
  provider: string,
  layout: Layout,
): Promise<void> {
  await sql.query(
    `INSERT INTO onceward.statement_layouts (tenant_id, provider, layout) VALUES ($1, $2, $3)
     ON CONFLICT (tenant_id, provider) DO UPDATE SET layout = $3`,
    [tenantId, provider, JSON.stringify(layout)],
  );
}
