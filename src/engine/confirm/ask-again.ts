import { linksOf } from '../../protocol/envelope.ts';
import { dateIn } from '../../values/time.ts';
import { abandoned } from '../command/conclude.ts';
import { news, type Admitted, type Change, type Next } from '../command/next.ts';
import { conform } from '../command/request.ts';
import type { Work } from '../command/work.ts';

/** Tokens, codes and ids are bound to one command, so a new one takes its place and asks afresh. */
export function askAgain(work: Work, { owner, view, sentBy }: Admitted, change: Change): Next {
  const { record } = view;
  const { args: earlier, note, source } = record.envelope;
  const replaced = abandoned(work, view, 'rejected', change);
  const definition = work.registry.commands.get(view.definition.id);
  const writtenOn = dateIn(work.tenant.time_zone, new Date(source.written_at));
  const args =
    definition && definition.class !== 'I0' && conform(work, definition, earlier, writtenOn);
  if (!args) return news(replaced);
  const request = {
    caller: owner,
    channel: source.channel,
    sentBy: record.challenge?.sent_by ?? sentBy,
    forwarded: false,
    definition,
    args,
    note,
    expectedRevision: record.expected_revision,
    causes: [...(record.challenge?.causes ?? []), change],
    follows: {
      record,
      links: linksOf(record.envelope),
      retryOrigin: record.retry_origin,
      replaces: true,
    },
  };
  return { stage: 'admit', request };
}
