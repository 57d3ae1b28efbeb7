// Whatever a person is asked is a question, and one rule says which question an answer belongs to.
import { after, isOlder, SECOND } from '../../values/time.ts';

/** `digits` are six of them, and `id` is a word with a command's id, such as `approve C-…`. */
export type Form = 'tap' | 'code' | 'id' | 'yes' | 'no' | 'digits' | 'value';

/** The kinds of question, and the forms of answer that each takes. */
const TAKES = {
  confirmation: ['tap', 'code', 'yes', 'no'],
  totp: ['digits', 'no'],
  approval: ['tap', 'id'],
  /** A command waits for its approver, and its sender may take it back. */
  discard: ['no'],
  argument: ['tap', 'value', 'digits', 'yes', 'no'],
  /** "Did you mean", a menu, Try again, or a list of what is waiting. */
  choice: ['yes', 'no'],
  /** An earlier release sent it, and kept no note of what it asked. */
  unrecorded: [],
} as const satisfies Record<string, readonly Form[]>;

/** What a message asks. */
export interface Topic {
  readonly kind: keyof typeof TAKES;
  /** The id of the challenge, of the draft, or of the one button that a `yes` stands for. */
  readonly id: string | null;
  readonly until: string;
}

/** A topic that was put to one person in one message. */
export interface Question extends Omit<Topic, 'until'> {
  readonly commandId: string | null;
  /** WhatsApp's id of that message. */
  readonly messageId: string | null;
  /** When the person wrote what led to it, or else when it was queued. */
  readonly since: Date;
  /** Null until it is known to have gone out. */
  readonly sentAt: Date | null;
  readonly isOpen: boolean;
  /** The person has since asked for something else, which got no question of its own. */
  readonly isLeftBehind: boolean;
}

export interface Answer {
  readonly form: Form;
  /** The id of the question that it names. */
  readonly names?: string | undefined;
  /** WhatsApp's id of the message that it quotes. */
  readonly quotes?: string | undefined;
  /** It is the text of a button that another system sent. */
  readonly isForeign: boolean;
  readonly writtenAt: Date;
  readonly receivedAt: Date;
}

/** Only `bound` answers its question. The others say why not, for the reply. */
export type Binding =
  | { readonly kind: 'bound' | 'too_early' | 'closed' | 'wrong_form'; readonly question: Question }
  | { readonly kind: 'none'; readonly question?: undefined };

/** WhatsApp's times are whole seconds, so within one second the order of arrival decides. */
function precedes(time: Date | null, answer: Answer): boolean {
  if (time === null) return false;
  const { form, names, quotes, writtenAt, receivedAt } = answer;
  const isByQuote = names === undefined && quotes !== undefined;
  // A token, a code or a message's id can only be had from its question, so two clocks may differ by a second.
  if (form === 'tap' || form === 'code' || isByQuote)
    return !isOlder(after(writtenAt, SECOND), time);
  return !isOlder(writtenAt, time) && time <= receivedAt;
}

function wasAskedBefore(answer: Answer, { since, sentAt }: Question): boolean {
  return precedes(since, answer) && precedes(sentAt, answer);
}

function meantBy(answer: Answer, questions: readonly Question[]): Question | undefined {
  const { names, quotes, isForeign } = answer;
  if (isForeign) return undefined;
  if (names !== undefined) {
    // A question may have been put several times, and any copy that reached them will do.
    const copies = questions.filter(({ id }) => id === names);
    return copies.find((copy) => wasAskedBefore(answer, copy)) ?? copies[0];
  }
  if (quotes !== undefined) return questions.find(({ messageId }) => messageId === quotes);
  // By `since`, not `sentAt`: a `yes` that is typed ahead of its prompt must not reach an older one.
  const last = questions.find(({ since }) => precedes(since, answer));
  const meant = last?.isOpen ? last : questions[0];
  return meant?.isLeftBehind ? undefined : meant;
}

function takes({ kind }: Question, { form, quotes }: Answer): boolean {
  // A quote picks out an approval as surely as its id does.
  if (kind === 'approval' && quotes !== undefined && (form === 'yes' || form === 'no')) return true;
  return TAKES[kind].some((taken) => taken === form);
}

/** The question that an answer belongs to. `questions` are one person's, newest first. */
export function bind(answer: Answer, questions: readonly Question[]): Binding {
  const question = meantBy(answer, questions);
  if (!question) return { kind: 'none' };
  if (!takes(question, answer)) return { kind: 'wrong_form', question };
  if (!question.isOpen) return { kind: 'closed', question };
  return { kind: wasAskedBefore(answer, question) ? 'bound' : 'too_early', question };
}
