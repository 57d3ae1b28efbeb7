// Asks for what a command still lacks.
import { randomBytes } from 'node:crypto';
import { checkArg } from '../../../registry/args/read.ts';
import { showArg } from '../../../registry/args/show.ts';
import {
  hasClock,
  type ArgProblem,
  type ArgSpec,
  type ArgValue,
} from '../../../registry/args/spec.ts';
import type { Arg, Command } from '../../../registry/command.ts';
import { fromDecimal } from '../../../values/money.ts';
import { after, dateIn } from '../../../values/time.ts';
import { MOST_ROWS, shorten } from '../../../whatsapp/reply.ts';
import { said, type Chat, type Draft, type Picking, type Said } from '../../chat.ts';
import type { Reader } from '../../languages/reader.ts';
import { kindsOf } from '../attachments.ts';
import { choiceId, offer, offerAsList, OPEN_FOR } from '../choices.ts';
import { lines, paragraphs, say } from '../text.ts';
import { choiceQuestion, pageEnd } from './choice.ts';
import { lineProblem, listReadings, readingTitle } from './list.ts';
import { exampleTime, instantLabels, openingTimes } from './time.ts';

const MOST_NAMED = 40;
const MOST_MESSAGES = 50;

export interface Misreading {
  readonly typed: string;
  readonly problem: ArgProblem;
  /** It was taken as an answer, though the person may have moved on to something else. */
  readonly wasAnswer?: true;
}

function problemText(reader: Reader, arg: ArgSpec, { typed, problem }: Misreading): string {
  if (arg.type === 'list' && 'readings' in problem)
    return listReadings(reader, arg, problem.readings);
  if (arg.type === 'list' && 'cause' in problem)
    return lineProblem(reader, arg, problem, (spec, words, cause) =>
      problemText(reader, spec, { typed: words, problem: cause }),
    );
  const show = (value: ArgValue): string => showArg(arg, value, reader.locale, reader.timeZone);
  const limit =
    'min' in problem ? show(problem.min) : 'max' in problem ? show(problem.max) : undefined;
  return say(reader.words.problem[problem.problem], {
    ...openingTimes(reader, problem),
    typed: shorten(typed, 60),
    limit:
      'maxLength' in problem ? problem.maxLength : 'maxLines' in problem ? problem.maxLines : limit,
    currency: 'currency' in problem ? problem.currency : undefined,
    unit: 'unit' in problem ? problem.unit : undefined,
    readings:
      'readings' in problem ? problem.readings.map(show).join(` ${reader.words.or} `) : undefined,
  });
}

/** An answer that would be taken. */
function sampleOf(reader: Reader, arg: Arg): ArgValue | undefined {
  if (arg.type === 'date') return reader.now.toISOString().slice(0, 10);
  if (arg.type === 'decimal')
    return ['1.5', '2'].find((each) => 'value' in checkArg(arg, each)) ?? arg.min;
  if (arg.type !== 'money') return undefined;
  const usual = fromDecimal('25', arg.currency)?.minor ?? arg.min;
  return { currency: arg.currency, minor: Math.min(Math.max(usual, arg.min), arg.max) };
}

function questionText(reader: Reader, name: string, arg: Arg): string {
  const sample = sampleOf(reader, arg);
  const example = hasClock(arg)
    ? exampleTime(reader, arg)
    : sample === undefined
      ? undefined
      : showArg(arg, sample, reader.locale);
  const question =
    reader.pick(arg.ask) ??
    say(reader.words.ask[arg.type], {
      name: reader.pick(arg.label) ?? name,
      example,
      kinds: arg.type === 'file' ? kindsOf(reader, arg) : undefined,
    });
  // The items of a list are not offered, since a tap gives only one.
  const [named, offered] = arg.type === 'list' ? [arg.of, 0] : [arg, MOST_ROWS];
  const tooManyToOffer =
    named.type === 'enum' && named.values.length > offered && named.values.length <= MOST_NAMED;
  return lines(
    question,
    tooManyToOffer && named.values.map((value) => showArg(named, value, reader.locale)).join(', '),
  );
}

/** `no` is an answer to a question of yes or no, and so cannot be the way out of it. */
export function wayOut({ words }: Reader, arg: Arg | null | undefined): string {
  return arg?.type === 'boolean' ? words.chat.wayOutOfYesOrNo : words.chat.wayOut;
}

function valuesToOffer(arg: Arg): readonly ArgValue[] {
  if (arg.type === 'boolean') return [true, false];
  return arg.type === 'enum' && arg.values.length <= MOST_ROWS ? arg.values : [];
}

type SoFar = Pick<
  Draft,
  'args' | 'note' | 'mentions' | 'labels' | 'messages' | 'proposedBy' | 'partial' | 'begunOn'
>;

function newDraft(
  { work, incoming }: Chat,
  definition: Command,
  { args, note, mentions, labels, messages = [], proposedBy, begunOn }: SoFar,
  question: Pick<Draft, 'missing' | 'choices' | 'picking' | 'partial'>,
): Draft {
  return {
    id: randomBytes(6).toString('hex'),
    command: definition.id,
    args,
    note,
    mentions,
    labels,
    proposedBy,
    begunOn: begunOn ?? dateIn(work.tenant.time_zone, work.writtenAt),
    messages: [...messages, incoming.id].slice(-MOST_MESSAGES),
    asked_at: work.writtenAt.toISOString(),
    expires_at: after(work.now, OPEN_FOR).toISOString(),
    ...question,
  };
}

/** Asks which of the candidates that a source has found is meant. */
export function askWhichOne(
  chat: Chat,
  definition: Command,
  soFar: SoFar,
  { at, words, found }: Pick<Picking, 'at' | 'words' | 'found'>,
): Said {
  const picking = { at, words, found, shown: pageEnd({ found }, 0), digest: definition.digest };
  const missing = [soFar.mentions?.[at]?.arg ?? ''];
  const draft = newDraft(chat, definition, soFar, { missing, choices: [], picking });
  return said(choiceQuestion(chat.reader, draft, picking, 0), draft);
}

/** Puts the first question of `missing`, after saying what was wrong with the last answer. */
export function ask(
  chat: Chat,
  definition: Command,
  soFar: SoFar,
  missing: Draft['missing'],
  misread?: Misreading,
): Said {
  const { reader } = chat;
  const [name = ''] = missing;
  const arg = definition.args[name];
  if (!arg) return said(reader.words.chat.questionOver);

  // A `yes` to "do you mean no?" could mean either, so a boolean is always asked for afresh.
  const misreading =
    arg.type === 'boolean' && misread?.problem.problem === 'ambiguous' ? undefined : misread;
  const readings =
    misreading && 'readings' in misreading.problem ? misreading.problem.readings : undefined;
  const choices = readings ?? valuesToOffer(arg);
  const { partial } = misreading && 'partial' in misreading.problem ? misreading.problem : soFar;
  // The answer takes the place of whatever had been matched for that argument.
  const mentions = soFar.mentions?.filter((mention) => mention.arg !== name);
  const kept = soFar.labels?.filter((label) => label.arg !== name);
  const draft = newDraft(
    chat,
    definition,
    { ...soFar, mentions, labels: kept },
    { missing, choices, partial },
  );
  const { id } = draft;
  // Once the day is known, only the time is asked for.
  const asked: Arg =
    arg.type === 'datetime' && partial?.dates ? { ...arg, type: 'time', ask: undefined } : arg;
  const text = lines(
    misreading?.typed && problemText(reader, arg, misreading),
    !readings && questionText(reader, name, asked),
    !readings && misreading?.wasAnswer && wayOut(reader, arg),
  );
  const labels = arg.type === 'datetime' ? instantLabels(reader, choices) : [];
  const titleOf = (value: ArgValue, index: number): string =>
    arg.type === 'list'
      ? readingTitle(reader, index, choices.length)
      : showArg(arg, value, reader.locale);
  const offered = choices.map((value, index) => ({
    id: choiceId({ kind: 'value', draft: id, index }),
    ...(labels[index] ?? { title: titleOf(value, index) }),
  }));
  const asks = { kind: 'argument', id, until: draft.expires_at } as const;
  if (arg.type === 'location') return said({ text, asksLocation: true, asks }, draft);
  // Two buttons that say yes and no would look like a prompt, and only a row has a description.
  const show = arg.type === 'boolean' || arg.type === 'datetime' ? offerAsList : offer;
  return said({ ...show(reader, text, offered), asks }, draft);
}

/** Says something ahead of a question. */
export function withRemark(remark: string, question: Said): Said {
  const { reply } = question;
  return { ...question, reply: { ...reply, text: paragraphs(remark, reply?.text) } };
}
