// Which topics a tenant's records may go to.
import type { Subscription } from '../subscriptions.ts';

const SCHEME = 'kafka:';
const TENANT = '{tenant}';

function isTopicName(name: string): boolean {
  return /^[\w.-]{1,249}$/.test(name) && !/^(\.\.?$|__)/.test(name);
}

export function isTopicPattern(pattern: string): boolean {
  return isTopicName(pattern.replaceAll(TENANT, 't'));
}

/** A subscription keeps its topic as its address, to which its sealed secret is bound. */
export function addressOfTopic(topic: string): string {
  return SCHEME + topic;
}

/** `undefined` for a webhook. */
export function topicOf({ url }: Pick<Subscription, 'url'>): string | undefined {
  return url.startsWith(SCHEME) ? url.slice(SCHEME.length) : undefined;
}

/** A pattern without `{tenant}` is for the operator's own tenant alone. */
export function topicsFor(
  patterns: readonly string[],
  tenantId: string,
  isOperators: boolean,
): string[] {
  return patterns
    .filter((pattern) => isOperators || pattern.includes(TENANT))
    .map((pattern) => pattern.replaceAll(TENANT, tenantId))
    .filter(isTopicName);
}
