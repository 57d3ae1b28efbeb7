import type { JSX } from 'preact';
import { addressOf } from '../../base-path.ts';
import { request } from '../../api/client.ts';
import { useAction, useGet, useList, useLoad } from '../../api/hooks.ts';
import type { DeadLetter, Page, Stuck, Subscription } from '../../api/types.ts';
import { useSession } from '../../session.ts';
import { Button } from '../../ui/forms.tsx';
import { Section, View } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { Chat, count, Time } from '../../ui/values.tsx';
import { Who } from '../../ui/who.tsx';
import { UnresolvedEffects } from './effects.tsx';

const EVERY_MS = 5000;

function Redrive({
  path,
  body = {},
  done,
}: {
  readonly path: string;
  readonly body?: object;
  readonly done: () => void;
}): JSX.Element {
  return (
    <Button action={useAction((key) => request(`${path}/redrive`, { key, body }).then(done))}>
      Redrive
    </Button>
  );
}

function StuckTable({
  path,
  empty,
  why,
  isTyped,
}: {
  readonly path: string;
  readonly empty: string;
  readonly why: (item: Stuck) => string;
  /** A person wrote it, so its asterisks are no markup. */
  readonly isTyped?: boolean;
}): JSX.Element {
  const list = useList<Stuck>(path, EVERY_MS);
  return (
    <Table
      of={list}
      idOf={({ id }) => id}
      empty={empty}
      columns={{
        Text: ({ text }) =>
          text === null ? (
            <span class="muted">A tap, or no text</span>
          ) : isTyped ? (
            <span class="typed">{text}</span>
          ) : (
            <Chat text={text} />
          ),
        Person: ({ actor_id }) => <Who id={actor_id} />,
        Why: why,
        Time: ({ created_at }) => <Time of={created_at} />,
        Action:
          useSession().can('messages:redrive') &&
          (({ id }) => <Redrive path={`${path}/${id}`} done={list.reload} />),
      }}
    />
  );
}

async function loadDeadLetters(): Promise<
  (DeadLetter & { readonly path: string; readonly url: string })[]
> {
  const { items } = await request<Page<Subscription>>('/v1/subscriptions?limit=1000');
  const lists = items.map(async ({ id, url }) => {
    const path = `/v1/subscriptions/${id}/dead-letters`;
    return (await request<Page<DeadLetter>>(path)).items.map((letter) => ({
      ...letter,
      path,
      url,
    }));
  });
  return (await Promise.all(lists)).flat();
}

function DeadLetters(): JSX.Element {
  const letters = useLoad('letters', loadDeadLetters, EVERY_MS);
  const hasRecords = useSession().can('evidence:read');
  return (
    <Table
      of={letters}
      idOf={({ path, record_id }) => path + record_id}
      empty="No record is waiting for a subscriber."
      columns={{
        Record: ({ record_id }) => (
          <a class="digest" href={hasRecords ? addressOf(`evidence/${record_id}`) : undefined}>
            {record_id}
          </a>
        ),
        Subscriber: ({ url }) => <span class="typed">{url}</span>,
        Why: ({ last_error, attempts }) => `${last_error}, after ${count(attempts, 'attempt')}`,
        Time: ({ created_at }) => <Time of={created_at} />,
        Action: ({ path, record_id, redriving }) =>
          redriving ? (
            'On its way'
          ) : (
            <Redrive path={path} body={{ record_ids: [record_id] }} done={letters.reload} />
          ),
      }}
    />
  );
}

/** Kafka's records are never dead-lettered, so this is where its trouble shows. */
function FailingSubscriptions(): JSX.Element {
  const { data, ...load } = useGet<Page<Subscription>>('/v1/subscriptions?limit=1000', EVERY_MS);
  return (
    <Table
      of={{ ...load, data: data?.items.filter(({ last_error }) => last_error) }}
      idOf={({ id }) => id}
      empty="No subscription is failing."
      columns={{
        Subscriber: ({ url }) => <span class="typed">{url}</span>,
        Why: ({ last_error, attempts }) =>
          `${last_error ?? ''}, after ${count(attempts, 'attempt')}`,
        Since: ({ failing_since }) => failing_since && <Time of={failing_since} />,
      }}
    />
  );
}

export function Attention(): JSX.Element {
  const { can } = useSession();
  return (
    <View title="Needs attention">
      <Section title="Effects in doubt">
        {can('effects:read') ? (
          <UnresolvedEffects />
        ) : (
          <p class="muted">
            Your roles do not let you see these. Their commands are{' '}
            <a href={addressOf('commands?state=outcome_unknown')}>listed as “Outcome unknown”</a>.
          </p>
        )}
      </Section>
      <Section title="Parked messages">
        <StuckTable
          path="/v1/parked-messages"
          isTyped
          empty="No message was parked in the last 7 days."
          why={({ attempts = 0 }) => `It failed ${count(attempts, 'time')}; the log has the error`}
        />
      </Section>
      <Section title="Undeliverable replies">
        <StuckTable
          path="/v1/undeliverable-replies"
          empty="No reply was given up in the last 7 days."
          why={({ error_code }) =>
            error_code ? `Meta's error ${error_code}` : 'Meta did not answer'
          }
        />
      </Section>
      {can('subscriptions:manage') && (
        <Section title="Failing subscriptions">
          <FailingSubscriptions />
        </Section>
      )}
      {can('subscriptions:manage') && (
        <Section title="Dead letters">
          <DeadLetters />
          <p class="muted">The oldest 100 of each subscriber are shown.</p>
        </Section>
      )}
    </View>
  );
}
