// Reads what a reply claims. A test holds these patterns against every English text of the product.

export interface Headline {
  /** The attempt that the reply is about, and its state. */
  readonly id: string;
  readonly state: string;
  /** The attempt that speaks for it now, and its state: `*Not done* · C-1 → *Done* · C-2`. */
  readonly currentId: string;
  readonly currentState: string;
}

const HEADLINE = /^\*(.+?)\* · (C-\w+)(?: → \*(.+?)\*(?: · (C-\w+))?)?/;

export function headlineOf(text: string): Headline | undefined {
  const [, state, id, currentState, currentId] = HEADLINE.exec(text) ?? [];
  if (state === undefined || id === undefined) return undefined;
  return { id, state, currentId: currentId ?? id, currentState: currentState ?? state };
}

/** An order that is `Cancelled` was placed. */
export const DONE_STATES: readonly string[] = ['Done', 'Cancelled', 'Undone'];
export const NOT_DONE_STATES: readonly string[] = [
  'Failed',
  'Not done',
  'Discarded',
  'Expired',
  'Refused',
];

export const SAYS_DONE = /was already done|it did go through|\(done\)|^Paid /m;
/** Of every attempt at the command. */
export const SAYS_NOTHING_AT_ALL = /no money moved|Nothing was changed/;
/** Of the attempt that the reply is about. */
export const SAYS_NOTHING_BY_ATTEMPT =
  /moved no money|changed nothing|did not send|did not go through|before it was sent|never started|has no record of it/;
/** Of the message that the reply answers. */
export const SAYS_NOTHING_BY_MESSAGE = /did nothing|Nothing was done|started nothing/;
export const SAYS_REVERSED = /was reversed/;
export const SAYS_QUOTE_REFUSED =
  /^(?:I know of no command in the message that you quoted|You wrote that before I asked about|That does not answer what I asked)/;
