import type { JSX } from 'preact';
import { request } from '../../api/client.ts';
import { useAction, useList } from '../../api/hooks.ts';
import type { ConsoleSession } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { View } from '../../ui/layout.tsx';
import { Failure } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { Id, Time } from '../../ui/values.tsx';
import { TABS } from './people.tsx';

const EVERY_MS = 10_000;

function End({ id, done }: { readonly id: string; readonly done: () => void }): JSX.Element {
  const action = useAction(() =>
    request(`/v1/console-sessions/${id}`, { method: 'DELETE' }).then(done),
  );
  return (
    <>
      <button aria-busy={action.isBusy} onClick={() => action.run()}>
        End
      </button>
      <Failure error={action.error} />
    </>
  );
}

export function Sessions(): JSX.Element {
  const { session, can } = useSession();
  const sessions = useList<ConsoleSession>('/v1/console-sessions?order=desc', EVERY_MS);
  const isEveryones = can('tokens:manage');
  return (
    <View title={isEveryones ? 'People' : 'Your sessions'} tabs={isEveryones ? TABS : []}>
      <Table
        of={sessions}
        idOf={({ id }) => id}
        empty="Nobody is signed in from chat."
        columns={{
          Person: ({ actor_id, name }) => (
            <>
              <span class="typed">{name}</span>
              <small>
                <Id of={actor_id} />
              </small>
            </>
          ),
          'Signed in': ({ started_at }) => <Time of={started_at} />,
          Expires: ({ expires_at }) => <Time of={expires_at} />,
          Action: ({ id }) =>
            id === session?.id ? (
              <span class="badge info">This session</span>
            ) : (
              <End id={id} done={sessions.reload} />
            ),
        }}
      />
    </View>
  );
}
