import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { call, request, withQuery, type Query } from '../../api/client.ts';
import { useAction, useLoad } from '../../api/hooks.ts';
import type { Actor } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Button, DayFilters, Filter, Filters, periodOf, save } from '../../ui/forms.tsx';
import { View } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { searchAddress } from '../search/search-box.tsx';
import { CommandTable } from './command-table.tsx';

const STATES = [
  'executed',
  'failed',
  'rejected',
  'compensated',
  'outcome_unknown',
  'executing',
  'awaiting_confirmation',
  'awaiting_step_up',
  'awaiting_approval',
  'discarded',
  'expired',
];

/** What was typed, as a filter of the API. Anything else is for the search to find. */
async function filterFor(typed: string, byPhone: boolean): Promise<Query | undefined> {
  if (typed === '') return {};
  if (/^C-\w+$/i.test(typed)) return { command_id: typed.toUpperCase() };
  if (/^[0-9a-f]{64}$/i.test(typed)) return { idempotency_key: typed.toLowerCase() };
  if (/^A-\w+$/i.test(typed)) return { person_id: typed.toUpperCase() };
  if (typed.startsWith('token:')) return { actor_id: typed };
  if (!byPhone || !/^\+?[\d ()-]+$/.test(typed)) return undefined;
  return request<Actor>(`/v1/actors/${encodeURIComponent(typed)}`).then(
    ({ id }) => ({ person_id: id }),
    () => undefined,
  );
}

export function Commands(): JSX.Element {
  const { query, route } = useLocation();
  const byPhone = useSession().can('actors:read');
  const filter = useLoad(JSON.stringify(query), async (): Promise<Query | undefined> => {
    const typed = await filterFor(query.q ?? '', byPhone);
    if (!typed) route(searchAddress(query.q ?? ''), true);
    return typed && { ...typed, ...periodOf(query), state: query.state };
  });
  const csv = useAction(async () =>
    save(
      'commands.csv',
      await (await call(withQuery('/v1/commands', { ...filter.data, format: 'csv' }))).blob(),
    ),
  );

  return (
    <View title="Commands" actions={filter.data && <Button action={csv}>Export CSV</Button>}>
      <Filters>
        <Filter
          label="Id, key or person"
          name="q"
          placeholder={byPhone ? 'C-…, a key, A-… or a phone' : 'C-…, a key or A-…'}
        />
        <Filter label="State" name="state" choices={STATES} />
        <DayFilters />
      </Filters>
      <Loaded of={filter}>{(found) => found && <CommandTable filter={found} />}</Loaded>
    </View>
  );
}
