// An outcome as one person's reply, with the next steps and the further pages that it offers them.
import type { Actor } from '../../access/actors.ts';
import { callerOf, type Caller } from '../../access/caller.ts';
import { withStory } from '../../engine/command/history/story.ts';
import type { Outcome, View } from '../../engine/command/outcome.ts';
import type { Work } from '../../engine/command/work.ts';
import { tookEffect } from '../../protocol/lifecycle.ts';
import { labelled } from '../../registry/args/mentions.ts';
import { localParts } from '../../registry/args/parts.ts';
import type { Command } from '../../registry/command.ts';
import { collapse } from '../../registry/wording/words.ts';
import { timedUuid } from '../../values/ids.ts';
import type { JsonObject } from '../../values/json.ts';
import { MOST_BUTTONS, MOST_ROWS, type Choice, type Reply } from '../../whatsapp/reply.ts';
import type { Bookmark } from '../chat.ts';
import type { Reader } from '../languages/reader.ts';
import { choiceId, choosing } from './choices.ts';
import { standingCommand, startOf, type Start } from './outcome/next-steps.ts';
import { tellOutcome } from './outcome/outcome.ts';
import { LONGEST_PAGE, pageOf, type ListPage } from './outcome/pages.ts';
import { showItem, showText } from './show.ts';
import { paragraphs } from './text.ts';

/** What the choices of a reply stand for. It is stored with the reply, so it may only widen. */
export type Offers = {
  /** What the reply tells of. `id` is a mutation's, whose result is kept. A read is run again. */
  readonly source: Start & { readonly id: string | null };
  /** `under` is the mutation whose steps they are, which must still stand when one is tapped. */
  readonly steps: readonly (Start & { readonly under: string | null })[];
  /** Null on the last page, and absent if there are no pages. */
  readonly bookmark?: Bookmark | null;
};

type Answer = Extract<Outcome, { kind: 'answer' }>;
type Success = Answer | (Outcome & View);

interface Step extends Omit<Choice, 'id'> {
  readonly start: Start;
}

/** Whom a reply is for. */
interface Recipient {
  readonly work: Work;
  readonly caller: Caller;
  readonly reader: Reader;
}

function isSuccess(outcome: Outcome): outcome is Success {
  const { kind } = outcome;
  const isStanding =
    kind === 'news' || kind === 'status' || kind === 'duplicate' || kind === 'corrected';
  return kind === 'answer' || (isStanding && !outcome.record.erased_at);
}

function declaresOffers({ next, lists }: Command): boolean {
  return next.length > 0 || Object.values(lists).some((list) => list.pageSize ?? list.next);
}

function valuesOf(told: Answer | View): JsonObject {
  if (!('record' in told)) return { ...told.args, result: told.result };
  const { envelope, result, id } = told.record;
  return { ...envelope.args, result, command_id: id };
}

/** The same for texts, which name a choice by its label. */
function shownValuesOf(told: Answer | View): JsonObject {
  return labelled(valuesOf(told), 'record' in told ? told.record.labels : told.labels);
}

function sourceOf(told: Answer | View): Offers['source'] {
  const { id: command } = told.definition;
  return 'record' in told
    ? { command, args: {}, id: told.record.id }
    : { command, args: told.args, id: null };
}

function stepValuesOf({ tenant }: Work, told: Answer | View): JsonObject {
  const values = valuesOf(told);
  return { ...values, ...localParts(told.definition.args, values, tenant.time_zone) };
}

function buttonsOf({ work, caller, reader }: Recipient, told: Answer | View): Step[] {
  const [{ definition }, values] = [told, stepValuesOf(work, told)];
  return definition.next.flatMap((step) => {
    const start = startOf(work, caller, step, values);
    const title = collapse(showText(reader, definition, step.label, shownValuesOf(told))) || '—';
    return start ? [{ start, title }] : [];
  });
}

function rowsOf({ work, caller, reader }: Recipient, told: Answer | View, page: ListPage): Step[] {
  const [{ definition }, { list, items }, values] = [told, page, stepValuesOf(work, told)];
  return items.flatMap((item) => {
    const start = list.next && startOf(work, caller, list.next, { ...values, item });
    if (!list.next || !start) return [];
    const [title, line] = [list.next.label, list.item].map((text) =>
      collapse(showItem(reader, definition, text, shownValuesOf(told), item)),
    );
    const description = line?.replace(/^[•*-] /, '');
    return [{ start, title: title || '—', ...(description !== title && { description }) }];
  });
}

/** A `yes` after it belongs to this reply, which takes none, and so reaches no earlier prompt. */
function withChoices(
  { reader }: Recipient,
  reply: Reply,
  { rows, buttons }: Readonly<Record<'rows' | 'buttons', readonly Step[]>>,
  { source, bookmark, under }: Omit<Offers, 'steps'> & { readonly under: string | null },
): Reply {
  const [id, steps] = [timedUuid(reader.now), [...rows, ...buttons]];
  const choices: Choice[] = steps.map(({ start, ...shown }, index) => ({
    ...shown,
    id: choiceId({ kind: 'step', reply: id, index }),
  }));
  const { more, choose } = reader.words.button;
  if (bookmark) choices.push({ id: choiceId({ kind: 'rest', reply: id }), title: more });
  const offers: Offers = {
    source,
    steps: steps.map(({ start }) => ({ ...start, under })),
    bookmark,
  };
  const fitButtons = rows.length === 0 && choices.length <= MOST_BUTTONS;
  return {
    ...reply,
    ...(fitButtons ? { buttons: choices } : { list: { title: choose, rows: choices } }),
    asks: choosing(reader),
    kept: { id, offers },
  };
}

function tellSuccess(to: Recipient, outcome: Success, after?: Bookmark): Reply | undefined {
  const { caller, reader } = to;
  const offering = outcome.kind === 'answer' ? outcome : standingCommand(caller, outcome);
  const buttons = offering ? buttonsOf(to, offering) : [];
  const hasResult = outcome.kind === 'answer' || tookEffect(outcome.record.state);
  // One row is kept for More.
  const free = MOST_ROWS - buttons.length - 1;
  const paged = { definition: outcome.definition, values: shownValuesOf(outcome), rows: free };
  const { page, footer } = hasResult ? pageOf(reader, paged, after) : {};

  const told = tellOutcome(reader, outcome, page);
  // A reply that asks something already, as Try again does, keeps its own question.
  if (!told || told.asks) return told;
  const reply = {
    ...told,
    text: paragraphs(told.text, footer),
    ...(after && { extras: undefined }),
  };
  const source = sourceOf(outcome);
  const under = offering ? sourceOf(offering).id : null;
  const rows = page && offering && under === source.id ? rowsOf(to, outcome, page) : [];
  const bookmark = page?.bookmark ?? (after && null);
  return rows.length + buttons.length > 0 || bookmark !== undefined
    ? withChoices(to, reply, { rows, buttons }, { source, bookmark, under })
    : reply;
}

/** `undefined` where saying nothing is right. With `after`, it shows the page that follows. */
export async function replyTo(
  work: Work,
  actor: Actor,
  reader: Reader,
  bare: Outcome,
  after?: Bookmark,
): Promise<Reply | undefined> {
  const outcome = await withStory(work, bare);
  if (!isSuccess(outcome)) return tellOutcome(reader, outcome);
  if (!after && !declaresOffers(outcome.definition)) {
    const whole = tellOutcome(reader, outcome);
    if (!whole || whole.text.length <= LONGEST_PAGE) return whole;
  }
  return tellSuccess({ work, caller: callerOf(actor, work.registry), reader }, outcome, after);
}
