/** `scheduled` waits for its time. `held` waits for the person to write, or for its template's next try. */
export const UNSENT_STATES = ['scheduled', 'queued', 'held'] as const;

/** The last three are final. */
export const NOTIFICATION_STATES = [
  ...UNSENT_STATES,
  'sent',
  'delivered',
  'suppressed',
  'failed',
] as const;

export type NotificationState = (typeof NOTIFICATION_STATES)[number];

/** The reason of one that was withdrawn during a try whose end is not known. It may have arrived. */
export const WITHDRAWN_WHILE_SENDING = 'withdrawn_while_sending';
