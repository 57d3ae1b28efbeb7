import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { addressOf } from '../../base-path.ts';
import { call, requestText, withQuery, type Query } from '../../api/client.ts';
import { useAction, useGet, useList } from '../../api/hooks.ts';
import type { EvidenceRecord } from '../../api/types.ts';
import { Button, DayFilters, Filter, Filters, periodOf, save } from '../../ui/forms.tsx';
import { Section, View } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { Badge, count, Id, Time, words } from '../../ui/values.tsx';
import { Who } from '../../ui/who.tsx';
import { Verifier, type Proved } from './verifier.tsx';
import { openCheckpoint } from './verify.ts';

const PAGE = 1000;

/** What was typed into the search box, as a filter of the API. */
function filterFor(typed = ''): Query {
  if (/^C-\w+$/i.test(typed)) return { command_id: typed.toUpperCase() };
  if (/^A-\w+$/i.test(typed)) return { actor_id: typed.toUpperCase() };
  if (typed.startsWith('token:')) return { actor_id: typed };
  return /^[0-9a-f]{64}$/i.test(typed)
    ? { idempotency_key: typed.toLowerCase() }
    : { correlation_id: typed };
}

/** The two files that `onceward evidence verify` reads. */
async function exportLog(): Promise<void> {
  const checkpoint = await requestText('/v1/log/checkpoint');
  const size = Number(checkpoint.split('\n')[1]);
  const parts: Blob[] = [];
  for (let start = 0; start < size; start += PAGE)
    parts.push(
      await (
        await call(withQuery('/v1/log/entries', { start, count: Math.min(PAGE, size - start) }))
      ).blob(),
    );
  save('entries.jsonl', ...parts);
  save('checkpoint', checkpoint);
}

async function checkCheckpoint(key: string): Promise<Proved> {
  const { size, root, signedBy } = openCheckpoint(await requestText('/v1/log/checkpoint'), key);
  const signer = signedBy === key.trim() ? 'This key' : 'A later key';
  const verdict = `${signer} signed a log of ${count(size, 'record')}, with the root ${root}`;
  return { verdict, signedBy };
}

function Detail({ record: { data } }: { readonly record: EvidenceRecord }): JSX.Element {
  const detail = [data.via, data.reason, data.answer, data.alert, data.command].find(
    (value) => typeof value === 'string',
  );
  return (
    <>
      {typeof data.decision === 'string' && <Badge of={data.decision} />}{' '}
      {detail && (detail.includes('.') ? detail : words(detail))}
    </>
  );
}

export function Evidence(): JSX.Element {
  const { query } = useLocation();
  const filter = {
    ...filterFor(query.q),
    ...periodOf(query),
    type: query.type,
    decision: query.decision,
  };
  const types = useGet<{ properties: { type: { enum: string[] } } }>('/schemas/evidence.json').data
    ?.properties.type.enum;
  const csv = useAction(async () =>
    save(
      'evidence.csv',
      await (await call(withQuery('/v1/evidence', { ...filter, format: 'csv' }))).blob(),
    ),
  );
  const actions = (
    <>
      <Button action={csv}>Export CSV</Button>
      <Button action={useAction(exportLog)}>Export the signed log</Button>
    </>
  );

  return (
    <View title="Evidence" actions={actions}>
      <Verifier label="Verify the checkpoint" verify={checkCheckpoint} />
      <Section title="Records">
        <Filters>
          <Filter label="Id or key" name="q" placeholder="C-…, A-…, a key or a correlation id" />
          <Filter
            label="Type"
            name="type"
            choices={types?.toSorted() ?? (query.type ? [query.type] : [])}
          />
          <Filter
            label="Decision"
            name="decision"
            choices={['first_seen', 'duplicate_replayed', 'conflict_rejected']}
          />
          <DayFilters />
        </Filters>
        <Table
          of={useList<EvidenceRecord>(withQuery('/v1/evidence', { ...filter, order: 'desc' }))}
          idOf={({ id }) => id}
          empty="No records match."
          columns={{
            Record: ({ id, type }) => <a href={addressOf(`evidence/${id}`)}>{type}</a>,
            Detail: (record) => <Detail record={record} />,
            Command: ({ command_id }) => <Id of={command_id} />,
            Actor: ({ actor_id }) => <Who id={actor_id} />,
            Time: ({ at }) => <Time of={at} />,
          }}
        />
      </Section>
    </View>
  );
}
