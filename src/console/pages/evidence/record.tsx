import type { JSX } from 'preact';
import { useRoute } from 'preact-iso';
import { addressOf } from '../../base-path.ts';
import { requestText } from '../../api/client.ts';
import { useLoad } from '../../api/hooks.ts';
import type { EvidenceRecord } from '../../api/types.ts';
import { save } from '../../ui/forms.tsx';
import { Facts, Section, View } from '../../ui/layout.tsx';
import { Loaded } from '../../ui/states.tsx';
import { Badge, count, Id, Json, Time } from '../../ui/values.tsx';
import { Verifier } from './verifier.tsx';
import { checkInclusion, indexIn } from './verify.ts';

async function loadRecord(id: string): Promise<{ record: EvidenceRecord; receipt: string }> {
  const receipt = await requestText(`/v1/evidence/${encodeURIComponent(id)}/proof`);
  const record = JSON.parse(
    await requestText(`/v1/log/entries?start=${indexIn(receipt)}&count=1`),
  ) as EvidenceRecord | null;
  if (record?.id !== id)
    throw new Error('The log has a place for this record, but the record is gone from it.');
  return { record, receipt };
}

export function RecordPage(): JSX.Element {
  const { id = '' } = useRoute().params;
  const load = useLoad(id, () => loadRecord(id));
  const { decision, outcome_ref: outcome } = load.data?.record.data ?? {};
  return (
    <View
      title={load.data?.record.type ?? 'Record'}
      badge={typeof decision === 'string' && <Badge of={decision} />}
    >
      <Loaded of={load}>
        {({ record, receipt }) => (
          <>
            <Facts
              of={{
                Time: <Time of={record.at} />,
                Command: record.command_id && <Id of={record.command_id} />,
                Actor: record.actor_id && <Id of={record.actor_id} />,
                'Answered from': typeof outcome === 'string' && (
                  <a href={addressOf(`evidence/${outcome}`)}>The first outcome</a>
                ),
              }}
            />
            <Section title="Proof">
              <Verifier
                key={id}
                label="Verify this record"
                verify={(key) => {
                  const { size, signedBy } = checkInclusion(record, receipt, key);
                  const verdict = `It is entry ${indexIn(receipt)} of a signed log of ${count(size, 'record')}.`;
                  return { verdict, signedBy };
                }}
              />
            </Section>
            <div class="pair">
              <Section title="Record">
                <Json of={record} />
              </Section>
              <Section
                title="Receipt"
                actions={
                  <button onClick={() => save(`${id}.tlog-proof`, receipt)}>Download</button>
                }
              >
                <pre>{receipt}</pre>
              </Section>
            </div>
          </>
        )}
      </Loaded>
    </View>
  );
}
