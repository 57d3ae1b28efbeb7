/** One person's chat with one tenant. */
export interface Conversation {
  readonly tenant_id: string;
  readonly actor_id: string;
}

export function nameOf({ tenant_id, actor_id }: Conversation): string {
  return `${tenant_id}/${actor_id}`;
}

export function tenantOf({ tenant_id }: Conversation): string {
  return tenant_id;
}
