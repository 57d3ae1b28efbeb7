import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { request, withQuery } from '../../api/client.ts';
import { useList, useLoad, type List, type Load } from '../../api/hooks.ts';
import type { Actor, Findings, Page } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Filter, Filters } from '../../ui/forms.tsx';
import { View, type Tab } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { Badge, Id, Tags } from '../../ui/values.tsx';
import { Named } from '../../ui/who.tsx';

export const TABS: readonly Tab[] = [
  ['People', 'people', 'actors:read'],
  ['Import', 'people/import', 'actors:sync'],
  ['API tokens', 'people/tokens', 'tokens:manage'],
  ['Sessions', 'people/sessions', 'tokens:manage'],
];

export function statusOf({ erased_at, merged_into, active, on_hold }: Actor): string {
  if (erased_at ?? merged_into) return erased_at ? 'erased' : 'merged';
  if (!active) return 'shut_out';
  return on_hold ? 'held' : 'active';
}

function PeopleTable({ of }: { readonly of: List<Actor> | Load<readonly Actor[]> }): JSX.Element {
  return (
    <Table
      of={of}
      idOf={({ id }) => id}
      empty="Nobody matches."
      columns={{
        Person: (actor) => <Named person={actor} id={actor.id} />,
        Phone: ({ phone, user_id }) => phone ?? user_id ?? '–',
        Id: ({ id }) => <Id of={id} />,
        Roles: ({ roles }) => <Tags of={roles} />,
        Standing: (actor) => <Badge of={statusOf(actor)} />,
      }}
    />
  );
}

async function search(typed: string): Promise<readonly Actor[]> {
  const { items } = await request<Page<Actor>>(withQuery('/v1/actors', { source_id: typed }));
  if (items.length > 0) return items;
  const { people } = await request<Findings>(withQuery('/v1/search', { q: typed }));
  return Promise.all(people.map(({ person }) => request<Actor>(`/v1/actors/${person.id}`)));
}

const SearchResult = ({ typed }: { readonly typed: string }): JSX.Element => (
  <PeopleTable of={useLoad(typed, () => search(typed))} />
);

const Everyone = ({ role }: { readonly role: string | undefined }): JSX.Element => (
  <PeopleTable of={useList<Actor>(withQuery('/v1/actors', { role }))} />
);

export function People(): JSX.Element {
  const { q, role } = useLocation().query;
  return (
    <View title="People" tabs={TABS}>
      <Filters>
        <Filter label="Person" name="q" placeholder="A name, a phone, A-… or a source id" />
        <Filter label="Role" name="role" choices={useSession().grantable_roles} />
      </Filters>
      {q ? <SearchResult typed={q} /> : <Everyone role={role} />}
    </View>
  );
}
