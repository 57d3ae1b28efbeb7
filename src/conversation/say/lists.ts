// Answers that list things from the records.
import type { Outcome, Standing, View } from '../../engine/command/outcome.ts';
import type { RecordType } from '../../evidence/catalogue.ts';
import { latestEvidence } from '../../evidence/query.ts';
import type { EvidenceRecord } from '../../evidence/records.ts';
import { isAwaiting } from '../../protocol/lifecycle.ts';
import { collapse } from '../../registry/wording/words.ts';
import { historyOf, pendingFor, statusFor, unresolvedEffects } from '../../reports/commands.ts';
import { plainText } from '../../values/template.ts';
import { plainQuote } from '../../whatsapp/plain-text.ts';
import { shorten } from '../../whatsapp/reply.ts';
import { said, type Chat, type Said } from '../chat.ts';
import type { Reader } from '../languages/reader.ts';
import { choosing } from './choices.ts';
import { topicOf } from './outcome/prompt.ts';
import { tellStanding } from './outcome/standing.ts';
import { headline, noteOf, shownArgs, spellOut, usageOf, withFactsAndNote } from './show.ts';
import { lines, paragraphs, say } from './text.ts';

const MOST_LISTED = 10;
const MOST_RECORDS = 30;

function entry(reader: Reader, view: View & Pick<Standing, 'story'>): string {
  return lines(
    headline(reader, view),
    shorten(spellOut(reader, view.definition, shownArgs(view.record)), 200),
    noteOf(reader, view.record, 100),
  );
}

/** The first of those that were found, and a line if there are more. Ask for one more than is listed. */
function firstOf<Item>(
  reader: Reader,
  found: readonly Item[],
  show: (item: Item) => string,
): string {
  const isCut = found.length > MOST_LISTED;
  return paragraphs(...found.slice(0, MOST_LISTED).map(show), isCut && reader.words.list.cutShort);
}

/** With the words that answer it, if the answer is this reader's to give. */
function openEntry({ work, reader }: Chat, standing: Standing, isOnly: boolean): string {
  const { ticket, record } = standing;
  const { askTotp, seeStatus } = reader.words.command;
  const word =
    ticket && work.registry.commands.get(ticket.code ? 'onceward.confirm' : 'onceward.approve');
  const how = word
    ? `→ *${usageOf(reader, word).replace(/<.*>/, ticket.code ?? record.id)}*`
    : topicOf(standing)?.kind === 'totp' && (isOnly ? askTotp : say(seeStatus, { id: record.id }));
  const { discardHow, denyHow } = reader.words.list;
  const wayOut =
    isAwaiting(record.state) && say(standing.own ? discardHow : denyHow, { id: record.id });
  return how
    ? lines(headline(reader, standing), withFactsAndNote(reader, standing), how, wayOut)
    : lines(entry(reader, standing), wayOut);
}

/** A list is never confirmed by a bare `yes`, and after a list of several nothing else is either. */
function listOpen(chat: Chat, title: string, standings: readonly Standing[]): Said {
  const only = standings.length === 1 ? standings[0] : undefined;
  const text = paragraphs(
    title,
    firstOf(chat.reader, standings, (each) => openEntry(chat, each, each === only)),
  );
  const codes = standings.flatMap(({ ticket }) => ticket?.code ?? []);
  if (!only) return said({ text, codes, asks: choosing(chat.reader) });
  if (only.ticket) return said({ text, codes });
  return { ...said({ text, asks: topicOf(only) }), about: only.record.id };
}

export async function pending(chat: Chat): Promise<Said | Outcome> {
  const { work, origin, reader } = chat;
  const standings = await pendingFor(work, origin.caller, MOST_LISTED + 1);
  const [only, another] = standings;
  if (!only) return said(reader.words.list.noPending);
  return another
    ? listOpen(chat, reader.words.list.pending, standings)
    : { kind: 'status', ...only };
}

/** A text, and then all that waits for this person's answer. `undefined` if nothing does. */
export async function withWaiting(chat: Chat, text: string): Promise<Said | undefined> {
  const { work, origin, reader } = chat;
  const waiting = (await pendingFor(work, origin.caller, MOST_LISTED + 1)).filter(
    (standing) => standing.ticket ?? topicOf(standing)?.kind === 'totp',
  );
  return waiting.length > 0
    ? listOpen(chat, paragraphs(text, reader.words.list.waiting), waiting)
    : undefined;
}

export async function history({ work, origin, reader, memory }: Chat): Promise<Said> {
  const { list } = reader.words;
  const views = await historyOf(work, origin.caller, MOST_LISTED);
  const refused = (await memory.refused(MOST_LISTED)).map(({ refusal, text, written_at }) =>
    lines(
      `*${list[refusal]}* · ${reader.time(written_at)}`,
      text !== null && `“${plainQuote(shorten(collapse(text), 80))}”`,
    ),
  );
  const entries = [...views.map((view) => entry(reader, view)), ...refused];
  return said(entries.length > 0 ? paragraphs(list.history, ...entries) : list.noHistory);
}

export async function why({ work, origin, reader }: Chat, id: string): Promise<Said | Outcome> {
  const status = await statusFor(work, origin.caller, id);
  if (status.kind !== 'status') return status;
  const records = await latestEvidence(work.tx, work.tenant.id, 'command_id', id, MOST_RECORDS);
  const steps = records.map(({ type, at }) => {
    const step = reader.words.step[type as RecordType];
    return step && `• ${reader.time(at)}: ${step}`;
  });
  return {
    ...said(tellStanding(reader, status, lines(reader.words.list.why, ...steps))),
    about: id,
  };
}

function recordLine(
  reader: Reader,
  { at, type, data, command_id }: EvidenceRecord,
  withId: boolean,
): string {
  const details = ['decision', 'reason', 'via', 'answer']
    .map((name) => plainText(data[name]))
    .filter(Boolean);
  return [
    '•',
    reader.time(at),
    withId && command_id,
    type,
    details.length > 0 && `(${details.join(', ')})`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** For auditors, so it uses the records' own terms. */
export async function records(
  { work, reader }: Chat,
  field: 'command_id' | 'correlation_id',
  id: string,
): Promise<Said> {
  const found = await latestEvidence(work.tx, work.tenant.id, field, id, MOST_RECORDS);
  const { list } = reader.words;
  const ofCommand = field === 'command_id';
  const correlation = ofCommand && found[0]?.correlation_id;
  return said(
    lines(
      say(found.length > 0 ? list.records : list.noRecords, { id }),
      ...found.map((record) => recordLine(reader, record, !ofCommand)),
      correlation && `correlation_id: ${correlation}`,
    ),
  );
}

export async function unresolved({ work, reader }: Chat): Promise<Said> {
  const found = await unresolvedEffects(work, MOST_LISTED + 1);
  const entries = firstOf(reader, found, ({ effect, ...view }) =>
    lines(
      entry(reader, view),
      `${effect.provider} · ${effect.id} · ${reader.time(effect.created_at)}`,
    ),
  );
  return said(
    found.length > 0
      ? paragraphs(reader.words.list.unresolved, entries)
      : reader.words.list.noUnresolved,
  );
}
