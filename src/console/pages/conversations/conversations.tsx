import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { withQuery } from '../../api/client.ts';
import { useList } from '../../api/hooks.ts';
import { addressOf } from '../../base-path.ts';
import { Filter, Filters } from '../../ui/forms.tsx';
import { View } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/values.tsx';
import type { Conversation } from './types.ts';

const EVERY_MS = 3000;

const STARTERS = {
  person: 'They asked',
  handler: 'A command',
  console: 'The console',
  app: 'The Business app',
};

export function Standing({ state, needs_answer }: Conversation): JSX.Element {
  if (state === 'bot') return <span class="badge">With the bot</span>;
  if (state === 'waiting') return <span class="badge warn">Waiting</span>;
  return needs_answer ? (
    <span class="badge warn">Needs an answer</span>
  ) : (
    <span class="badge info">Open</span>
  );
}

/** Those who wait for an answer, and among them whoever has waited longest. */
function byUrgency(a: Conversation, b: Conversation): number {
  return (
    Number(b.needs_answer) - Number(a.needs_answer) || (a.since ?? '').localeCompare(b.since ?? '')
  );
}

export function Conversations(): JSX.Element {
  const phone = useLocation().query.phone?.replace(/[\s().-]/g, '');
  const list = useList<Conversation>(withQuery('/v1/conversations', { phone }), EVERY_MS);
  return (
    <View title="Conversations">
      <Filters>
        <Filter label="Anyone's conversation, by phone" name="phone" placeholder="+12025550100" />
      </Filters>
      <Table
        of={{ ...list, data: list.data && [...list.data].sort(byUrgency) }}
        idOf={({ actor_id }) => actor_id}
        empty={phone ? 'Nobody has this number.' : 'Nobody is waiting for a person.'}
        columns={{
          Person: ({ actor_id, name, phone: number }) => (
            <a href={addressOf(`conversations/${actor_id}`)}>
              {number ?? actor_id} {name && <bdi>{name}</bdi>}
            </a>
          ),
          State: (conversation) => <Standing {...conversation} />,
          'Begun by': ({ started_by }) => started_by && STARTERS[started_by],
          Since: ({ since }) => since && <Time of={since} />,
          With: ({ staff_id }) => staff_id?.replace('token:', '') ?? <span class="muted">–</span>,
        }}
      />
    </View>
  );
}
