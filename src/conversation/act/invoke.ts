// From a command and some of its arguments to the engine, by way of any questions that it takes.
import { chooseAndSend, type Choosing } from '../../engine/choose/choose.ts';
import { conformAsked } from '../../engine/choose/lists.ts';
import { barred, denial } from '../../engine/command/rights/permissions.ts';
import type { Work } from '../../engine/command/work.ts';
import { read } from '../../engine/execute/read.ts';
import { submit } from '../../engine/stages.ts';
import { takesDayDefault } from '../../registry/args/day-defaults.ts';
import { hasChoices, mentionsIn } from '../../registry/args/mentions.ts';
import type { ArgValue } from '../../registry/args/spec.ts';
import type { Command } from '../../registry/command.ts';
import { mapValues } from '../../registry/compile/arg.ts';
import { fold } from '../../registry/wording/words.ts';
import { extend } from '../../values/extend.ts';
import { normalizeId } from '../../values/ids.ts';
import { after, dateIn, HOUR } from '../../values/time.ts';
import { isWithStaff, said, type Args, type Chat, type Draft, type Result } from '../chat.ts';
import { missingFrom } from '../draft.ts';
import { ask, askWhichOne, type Misreading } from '../say/ask/argument.ts';
import { DETERMINERS } from '../understand/free/function-words.ts';
import { BUILT_IN_WORDS } from './built-in-words.ts';
import { attach } from './media/attach.ts';

export interface Asked {
  readonly definition: Command;
  readonly args: Args;
  readonly note: string | null;
  /** It did not come whole in one typed message, so a mutation is shown before it runs. */
  readonly assembled: boolean;
  /** A choice among `args` is words to search for, unless it is listed here. */
  readonly mentions?: Draft['mentions'];
  readonly labels?: Draft['labels'];
  /** The earlier messages that went into it. */
  readonly messages?: Draft['messages'];
  /** By default a phrase, typed or tapped in the menu. */
  readonly proposedBy?: Draft['proposedBy'];
  readonly begunOn?: Draft['begunOn'];
}

const CAUSES = ['assembled', 'edited', 'new_day'] as const;

/** The same words were another command an hour ago, so a resend would not be known as one. */
function defaultsToNewDay({ tenant, writtenAt }: Work, { definition, args }: Asked): boolean {
  if (!takesDayDefault(definition, args)) return false;
  return dateIn(tenant.time_zone, after(writtenAt, -HOUR)) !== dateIn(tenant.time_zone, writtenAt);
}

function withNormalizedIds({ builtIn, args: specs }: Command, args: Args): Args {
  if (!builtIn) return args;
  return mapValues(args, (value, name) =>
    specs[name]?.type === 'id' && typeof value === 'string' ? normalizeId(value) : value,
  );
}

/** Nobody is questioned about a command that they may not use. */
export function askFor(
  chat: Chat,
  asked: Omit<Asked, 'assembled'> & Pick<Draft, 'partial'>,
  missing: readonly string[],
  misreading?: Misreading,
): Result | Promise<Result> {
  if (chat.atHand && missing.length > 0) {
    const attached = attach(chat, asked, missing);
    if (attached.kind !== 'attached') return attached;
    const [next, { args }] = [{ ...chat, atHand: undefined }, attached.asked];
    const rest = missing.filter((name) => name in asked.args || !(name in args));
    return rest.length > 0
      ? askFor(next, attached.asked, rest, misreading)
      : invoke(next, { ...attached.asked, assembled: true });
  }
  const { definition, ...soFar } = asked;
  return (
    barred(chat.work, chat.origin.caller, definition) ??
    ask(chat, definition, soFar, missing, misreading)
  );
}

/** Only for a second search, since the first word may be part of a name: "An Nguyen". */
function withoutArticle(words: string): string | undefined {
  const [first = '', second = '', ...rest] = words.split(' ');
  const isArticle = DETERMINERS.has(fold(first)) && !DETERMINERS.has(fold(second));
  return isArticle ? [second, ...rest].join(' ') : undefined;
}

/** Sends on a command whose choices all have one match, and otherwise asks about the first that has not. */
async function invokeChoosing(
  chat: Chat,
  asked: Asked,
  request: Pick<Choosing, 'args' | 'labels' | 'causes' | 'proposedBy'>,
): Promise<Result> {
  const { work, origin, reader, memory, fetched } = chat;
  const { definition, note, mentions: known = [] } = asked;
  const typed = mentionsIn(definition, request.args, () => 'words');
  const mentions = [...known, ...typed.filter(({ arg }) => !known.some((one) => one.arg === arg))];
  const seeking = { definition, note, mentions, fetched, language: reader.language };
  const result = await chooseAndSend(work, { ...origin, ...seeking, ...request });
  switch (result.kind) {
    case 'unmatched': {
      const { given: words = '', by } = result.mentions[result.at] ?? {};
      const plainer = by === 'words' && result.found.options.length === 0 && withoutArticle(words);
      if (plainer) {
        const again = result.mentions.map((one, at) =>
          at === result.at ? { ...one, given: plainer } : one,
        );
        return invokeChoosing(chat, { ...asked, mentions: again }, request);
      }
      return askWhichOne(
        chat,
        definition,
        { ...asked, mentions: result.mentions },
        { ...result, words },
      );
    }
    case 'out_of_bounds': {
      const { arg, problem } = result;
      return askFor(chat, asked, [arg], {
        typed: 'typed' in problem ? problem.typed : arg,
        problem,
      });
    }
    case 'source_failed':
      return said(reader.words.choice.failed, memory.draft);
    case 'needs_fetch':
      return result;
    default:
      return { assembledFrom: asked.messages, ...result };
  }
}

export async function invoke(chat: Chat, asked: Asked): Promise<Result> {
  if (chat.atHand) {
    const attached = attach(chat, asked, missingFrom(asked.definition, asked.args));
    if (attached.kind !== 'attached') return attached;
    return invoke({ ...chat, atHand: undefined }, attached.asked);
  }
  const { work, origin, incoming, fetched } = chat;
  const { definition, note, labels, proposedBy = incoming.isSpoken ? 'voice' : 'phrase' } = asked;
  const assembled =
    asked.assembled || proposedBy !== 'phrase' || incoming.isSpoken === true || isWithStaff(chat);
  const missing = missingFrom(definition, asked.args);
  if (missing.length > 0) return askFor(chat, asked, missing);

  const args = conformAsked(
    work,
    definition,
    withNormalizedIds(definition, asked.args),
    asked.begunOn,
  );
  if (!args) return said(chat.reader.words.chat.questionOver);
  const holds = { assembled, edited: incoming.mayBeEdited, new_day: defaultsToNewDay(work, asked) };
  const causes = CAUSES.filter((cause) => holds[cause]);
  if (hasChoices(definition))
    return invokeChoosing(chat, asked, { args, labels, causes, proposedBy });
  if (definition.class !== 'I0') {
    const outcome = await submit(
      work,
      extend(origin, { definition, args, labels, note, causes, proposedBy }),
    );
    return { assembledFrom: asked.messages, ...outcome };
  }

  const word = definition.builtIn ? BUILT_IN_WORDS.get(definition.action) : undefined;
  if (!word)
    return read(work, { caller: origin.caller, definition, args, labels, fetched, proposedBy });
  return (
    (denial(origin.caller, definition) && barred(work, origin.caller, definition)) ??
    word(chat, args as Args, note)
  );
}

/** Takes the answer to a draft's open question, and asks the next or goes on. */
export function fillIn(
  chat: Chat,
  definition: Command,
  draft: Draft,
  value: ArgValue,
  note: string | null,
): Result | Promise<Result> {
  const [name = '', ...missing] = draft.missing;
  const args = { ...draft.args, [name]: value };
  const { mentions, labels, messages, proposedBy, begunOn } = draft;
  const asked = {
    definition,
    args,
    note: note ?? draft.note,
    mentions,
    labels,
    messages,
    proposedBy,
    begunOn,
  };
  return missing.length > 0
    ? askFor(chat, asked, missing)
    : invoke(chat, { ...asked, assembled: true });
}
