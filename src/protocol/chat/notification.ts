/** `held` waits for the person to write, or for its template's next try. The last three are final. */
export const NOTIFICATION_STATES = [
  'queued',
  'held',
  'sent',
  'delivered',
  'suppressed',
  'failed',
] as const;

export type NotificationState = (typeof NOTIFICATION_STATES)[number];
