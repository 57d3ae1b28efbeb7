import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { useState } from 'preact/hooks';
import { withQuery } from '../../api/client.ts';
import { useGet } from '../../api/hooks.ts';
import type { Findings, Why } from '../../api/types.ts';
import { addressOf } from '../../base-path.ts';
import { Section, View } from '../../ui/layout.tsx';
import { Empty, Loaded, Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { Id, Time, words } from '../../ui/values.tsx';
import { Named } from '../../ui/who.tsx';
import { COMMAND_COLUMNS } from '../commands/command-table.tsx';

const [USUAL, MOST] = [20, 100];

const HINT =
  'Search by an order or invoice number, a name, a phone or its last digits, an amount, a provider’s reference, or an id.';

const loaded = <Data,>(data: Data) => ({ data, error: undefined, reload: (): void => undefined });

function Matched({ matched }: Why): JSX.Element {
  return (
    <>
      {matched.map(({ field, value }) => (
        <small key={field + value} class="matched">
          {words(field)} <mark class="typed">{value}</mark>
        </small>
      ))}
    </>
  );
}

function Hits({ of: { people, commands, records } }: { readonly of: Findings }): JSX.Element {
  return (
    <>
      {people.length > 0 && (
        <Section title="People">
          <Table
            of={loaded(people)}
            idOf={({ person }) => person.id}
            empty=""
            columns={{
              Person: ({ person }) => <Named person={person} id={person.id} />,
              Phone: ({ person }) => person.phone ?? '–',
              Matched: (hit) => <Matched {...hit} />,
            }}
          />
        </Section>
      )}
      {records.length > 0 && (
        <Section title="Evidence">
          <Table
            of={loaded(records)}
            idOf={({ record }) => record.id}
            empty=""
            columns={{
              Record: ({ record }) => (
                <a href={addressOf(`evidence/${record.id}`)}>{record.type}</a>
              ),
              Command: ({ record }) => <Id of={record.command_id} />,
              Time: ({ record }) => <Time of={record.at} />,
              Matched: (hit) => <Matched {...hit} />,
            }}
          />
        </Section>
      )}
      {commands.length > 0 && (
        <Section title="Commands">
          <Table
            of={loaded(commands.map(({ command, ...why }) => ({ ...command, why })))}
            idOf={({ command_id }) => command_id}
            empty=""
            columns={{ ...COMMAND_COLUMNS, Matched: ({ why }) => <Matched {...why} /> }}
          />
        </Section>
      )}
    </>
  );
}

function Results({ typed }: { readonly typed: string }): JSX.Element {
  const [limit, setLimit] = useState(USUAL);
  return (
    <Loaded of={useGet<Findings>(withQuery('/v1/search', { q: typed, limit }))}>
      {(found) => {
        const hits = [...found.people, ...found.commands, ...found.records];
        const ignored = [...new Set(hits.flatMap((hit) => hit.ignored))];
        return (
          <>
            {found.indexing && (
              <Notice tone="warn">
                The search index is still being filled, so some matches may be missing. Ids are
                always found.
              </Notice>
            )}
            {ignored.length > 0 && (
              <Notice tone="info">
                Nothing matches every word. These match without “{ignored.join('”, “')}”.
              </Notice>
            )}
            {hits.length === 0 && <Empty>Nothing matches. {HINT}</Empty>}
            <Hits of={found} />
            {found.has_more &&
              (limit < MOST && hits.length >= limit ? (
                <button onClick={() => setLimit(MOST)}>Show more</button>
              ) : (
                <p class="muted">Older ones may match too. Add a word to narrow the search.</p>
              ))}
          </>
        );
      }}
    </Loaded>
  );
}

export function SearchPage(): JSX.Element {
  const { q = '' } = useLocation().query;
  return (
    <View title={q ? `Results for “${q}”` : 'Find'}>
      {q ? <Results key={q} typed={q} /> : <Empty>{HINT}</Empty>}
    </View>
  );
}
