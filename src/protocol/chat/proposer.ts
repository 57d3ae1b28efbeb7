/** What picked a command for a message. Whatever a phrase did not pick is confirmed before it runs. */
export const PROPOSERS = ['phrase', 'classifier', 'model', 'button', 'voice'] as const;
export type Proposer = (typeof PROPOSERS)[number];
