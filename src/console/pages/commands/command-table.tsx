// How a command is shown in any list: who, what, how much, and where its story stands.
import type { ComponentChildren, JSX } from 'preact';
import { withQuery, type Query } from '../../api/client.ts';
import { useList } from '../../api/hooks.ts';
import type { Command } from '../../api/types.ts';
import { Table } from '../../ui/table.tsx';
import { Amount, Badge, Chat, Id, Time } from '../../ui/values.tsx';
import { Named } from '../../ui/who.tsx';

/** A summary is worded for WhatsApp, where these stand in for typed marks that it would act on. */
const TYPED_MARKS: Readonly<Record<string, string>> = { '∗': '*', ˍ: '_', '∼': '~', ˋ: '`' };

/** A command with one of these reasons stays `executed`, though another has reversed what it did. */
const TAKEN_BACK = ['cancelled', 'cancelled_in_part'];

/** A sentence about a command, with what was typed as it was typed. */
export function Summary({
  of: { envelope, labels, result, summary },
  text = summary,
}: {
  readonly of: Command;
  readonly text?: string;
}): JSX.Element {
  const values = JSON.stringify([envelope.args, labels, result]);
  const asTyped = (part: string): string =>
    part.replace(/[∗ˍ∼ˋ]/g, (mark) => (values.includes(mark) ? mark : (TYPED_MARKS[mark] ?? mark)));
  return <Chat text={text} show={asTyped} />;
}

/** A command's own state, and then where its story stands if that is elsewhere. */
export function StoryBadges({ command }: { readonly command: Command }): JSX.Element {
  const { command_id, state, story } = command;
  const now = story.reason && TAKEN_BACK.includes(story.reason) ? story.reason : story.state;
  const isOther = story.command_id !== command_id;
  return (
    <>
      <Badge of={state} />
      {(isOther || now !== state) && (
        <>
          {' → '}
          <Badge of={now} /> {isOther && <Id of={story.command_id} />}
        </>
      )}
      {story.undo && story.state === 'executed' && (
        <>
          {' → Undo: '}
          <Badge of={story.undo.state} /> <Id of={story.undo.command_id} />
        </>
      )}
    </>
  );
}

function What({ command }: { readonly command: Command }): JSX.Element {
  const { envelope, summary, reference } = command;
  return (
    <>
      <Summary of={command} text={summary.split('\n')[0]} />
      {envelope.note && <small class="typed">Note: {envelope.note}</small>}
      <small>
        {command.command} {reference && <span class="digest">{reference}</span>}
      </small>
    </>
  );
}

export const COMMAND_COLUMNS = {
  Command: ({ command_id, created_at }) => (
    <>
      <Id of={command_id} />
      <small>
        <Time of={created_at} />
      </small>
    </>
  ),
  Who: ({ sender, envelope }) => <Named person={sender} id={envelope.actor_id} />,
  What: (command) => <What command={command} />,
  Amount: ({ amount }) => (amount ? <Amount {...amount} /> : <span class="muted">–</span>),
  Outcome: (command) => <StoryBadges command={command} />,
} satisfies Record<string, (command: Command) => ComponentChildren>;

export const idOfCommand = ({ command_id }: Command): string => command_id;

export function CommandTable({
  filter,
  isOnePersons = false,
  empty = Object.values(filter).some(Boolean) ? 'No commands match.' : 'No commands yet.',
}: {
  readonly filter: Query;
  readonly isOnePersons?: boolean;
  readonly empty?: string;
}): JSX.Element {
  return (
    <Table
      of={useList<Command>(withQuery('/v1/commands', { ...filter, order: 'desc' }))}
      idOf={idOfCommand}
      empty={empty}
      columns={{ ...COMMAND_COLUMNS, Who: !isOnePersons && COMMAND_COLUMNS.Who }}
    />
  );
}
