import type { JSX } from 'preact';
import { useGet } from '../../api/hooks.ts';
import type { Command } from '../../api/types.ts';
import { Section } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Badge, Id } from '../../ui/values.tsx';

/** These differ between any two commands, and have no part in a conflict. */
const INCIDENTAL = ['command_id', 'correlation_id', 'source', 'created_at'];

function Side({
  title,
  command,
  other,
}: {
  readonly title: string;
  readonly command: Command;
  readonly other: Command;
}): JSX.Element {
  const theirs = new Map(Object.entries(other.envelope));
  return (
    <div>
      <h3>
        {title} <Id of={command.command_id} /> <Badge of={command.state} />
      </h3>
      <pre>
        {Object.entries(command.envelope)
          .filter(([name]) => !INCIDENTAL.includes(name))
          .map(([name, value]) => {
            const line = `${name}: ${JSON.stringify(value, null, 2)}\n`;
            const differs = JSON.stringify(value) !== JSON.stringify(theirs.get(name));
            return differs ? <mark key={name}>{line}</mark> : line;
          })}
      </pre>
    </div>
  );
}

export function Conflict({
  rejected,
  originalId,
}: {
  readonly rejected: Command;
  readonly originalId: string;
}): JSX.Element {
  return (
    <Section title="Conflict">
      <p class="muted">
        Both have one key, and their notes differ. That may be one command or two, so the second was
        not run.
      </p>
      <Loaded of={useGet<Command>(`/v1/commands/${originalId}`)}>
        {(original) => (
          <div class="pair">
            <Side title="Original" command={original} other={rejected} />
            <Side title="Received" command={rejected} other={original} />
          </div>
        )}
      </Loaded>
    </Section>
  );
}
