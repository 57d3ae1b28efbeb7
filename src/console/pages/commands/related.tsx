// The other commands that belong on a command's page. A section with none is left out.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useGet, useList } from '../../api/hooks.ts';
import type { Command, Page } from '../../api/types.ts';
import { Section } from '../../ui/layout.tsx';
import { Failure } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { Badge, Id } from '../../ui/values.tsx';
import { COMMAND_COLUMNS, idOfCommand } from './command-table.tsx';

const EVERY_MS = 10_000;
/** A supplier may have thousands, and the timeline comes after them. */
const SHOWN_AT_FIRST = 5;

const LINKS = { retry_of: 'Retries', repeat_of: 'Repeats', undo_of: 'Undoes' };

function Role({ of, shownId }: { readonly of: Command; readonly shownId: string }): JSX.Element {
  const links = Object.entries(LINKS).flatMap(([name, verb]) => {
    const id = of.envelope.args[name];
    return typeof id === 'string' ? (
      <small key={name}>
        {verb} <Id of={id} />
      </small>
    ) : (
      []
    );
  });
  return (
    <>
      <Badge of={of.state} />
      {of.command_id === shownId && <small>This command</small>}
      {links}
    </>
  );
}

/** Those on one target all name it, though this one may have it only in its result. */
function targetOf(commands: readonly Command[]): string {
  const names = commands.map(({ envelope }) => Object.values(envelope.intent.target ?? {}));
  const [name] = names.find((values) => values.length === 1) ?? [];
  return typeof name === 'string' ? name : 'its target';
}

export function Related({
  command,
  path,
}: {
  readonly command: Command;
  readonly path: string;
}): JSX.Element {
  const story = useGet<Pick<Page<Command>, 'items'>>(`${path}/story`, EVERY_MS);
  const onTarget = useList<Command>(`${path}/same-target`, EVERY_MS);
  const [showsAll, setShowsAll] = useState(false);
  const told = story.data?.items ?? [];
  const others = onTarget.data?.filter(
    (other) => !told.map(idOfCommand).includes(other.command_id),
  );
  const isCut = !showsAll && others !== undefined && others.length > SHOWN_AT_FIRST;
  const shown = isCut
    ? { data: others.slice(0, SHOWN_AT_FIRST), more: () => setShowsAll(true) }
    : { data: others };
  return (
    <>
      <Failure error={story.error} retry={story.reload} />
      {told.length > 1 && (
        <Section title="The whole story">
          <Table
            of={{ ...story, error: undefined, data: told }}
            idOf={idOfCommand}
            empty=""
            columns={{
              ...COMMAND_COLUMNS,
              Outcome: (each) => <Role of={each} shownId={command.command_id} />,
            }}
          />
        </Section>
      )}
      {(onTarget.error ?? onTarget.more ?? others?.[0]) && (
        <Section title={`Other commands on ${targetOf([command, ...(others ?? [])])}`}>
          <Table
            of={{ ...onTarget, ...shown }}
            idOf={idOfCommand}
            empty="The newest are all in its story."
            columns={COMMAND_COLUMNS}
          />
        </Section>
      )}
    </>
  );
}
