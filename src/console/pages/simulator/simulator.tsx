import type { JSX } from 'preact';
import { useLocation } from 'preact-iso';
import { useState } from 'preact/hooks';
import { addressOf } from '../../base-path.ts';
import { useGet, useLoad } from '../../api/hooks.ts';
import type { EvidenceRecord, Page } from '../../api/types.ts';
import { Section, View } from '../../ui/layout.tsx';
import { Failure, Loaded } from '../../ui/states.tsx';
import { Badge, count, Id, Time, words } from '../../ui/values.tsx';
import { BusinessApp } from './business-app.tsx';
import { callSimulator, type SimulatorState } from './simulator-api.ts';
import { Phone } from './phone.tsx';

const EVERY_MS = 500;
const MOST_SHOWN = 11;

const SWITCHES = {
  repeat_webhooks: 'Deliver every webhook five times',
  lose_answers: 'The bank pays, but its answer is lost',
  bank_down: 'The bank is down',
  short_windows: 'The 24-hour window shuts after 10 seconds',
};

function Switches({
  on,
  changed,
}: {
  readonly on: SimulatorState['switches'];
  readonly changed: () => void;
}): JSX.Element {
  const [error, setError] = useState<Error>();
  const flip = (name: string, box: HTMLInputElement): void => {
    const wanted = box.checked;
    setError(undefined);
    callSimulator({ do: 'switch', name, on: wanted }).then(changed, (failure: unknown) => {
      box.checked = !wanted;
      setError(failure as Error);
    });
  };
  return (
    <Section title="Make it go wrong">
      {Object.entries(SWITCHES).map(([name, label]) => (
        <label key={name} class="switch">
          <input
            type="checkbox"
            role="switch"
            defaultChecked={on[name]}
            onChange={(event) => flip(name, event.currentTarget)}
          />
          {label}
        </label>
      ))}
      <Failure error={error} />
    </Section>
  );
}

function ProviderTotals({ payments, charges, refunds }: SimulatorState): JSX.Element {
  return (
    <Section title="The bank's own count">
      <div class="figure">
        <b>{count(payments.length, 'payment')}</b>
        {payments.slice(-3).map(({ id, path, to, cents }) => (
          <span
            key={id}
          >{`${id}: $${(cents / 100).toLocaleString('en', { minimumFractionDigits: 2 })} ${path === '/recalls' ? 'back from' : 'to'} ${to}`}</span>
        ))}
        <span class="muted">{`Stripe: ${charges} charged, ${refunds} refunded`}</span>
      </div>
    </Section>
  );
}

/** Records that follow one another and say the same are shown as one line, with their number. */
function runsOf(records: readonly EvidenceRecord[]): { record: EvidenceRecord; times: number }[] {
  const runs: { record: EvidenceRecord; times: number }[] = [];
  for (const record of records.filter(({ type }) => type !== 'reply.queued')) {
    const last = runs.at(-1);
    if (last?.record.type === record.type && last.record.command_id === record.command_id)
      last.times++;
    else runs.push({ record, times: 1 });
  }
  return runs;
}

function LiveEvidence(): JSX.Element {
  return (
    <Section title="Live evidence">
      <Loaded of={useGet<Page<EvidenceRecord>>('/v1/evidence?order=desc', EVERY_MS)}>
        {({ items }) => (
          <ol class="feed">
            {runsOf(items)
              .slice(0, MOST_SHOWN)
              .map(({ record: { id, at, type, command_id, data }, times }) => (
                <li key={id}>
                  <Time of={at} clockOnly />
                  <span>
                    <a href={addressOf(`evidence/${id}`)}>{type}</a>{' '}
                    {typeof data.decision === 'string' && <Badge of={data.decision} />}{' '}
                    {times > 1 && `× ${times}`}
                  </span>
                  {command_id && <Id of={command_id} />}
                </li>
              ))}
          </ol>
        )}
      </Loaded>
    </Section>
  );
}

export function Simulator(): JSX.Element {
  const simulator = useLoad(
    'simulator',
    () => callSimulator<SimulatorState>({ do: 'look', from: 0 }),
    EVERY_MS,
  );
  const people = simulator.data?.people ?? {};
  const asked = useLocation().query.as ?? '';
  const person = Object.hasOwn(people, asked) ? asked : (Object.keys(people)[0] ?? '');
  const choice = (
    <nav class="segments" aria-label="Person">
      {Object.keys(people).map((role) => (
        <a
          key={role}
          href={addressOf(`simulator?as=${role}`)}
          aria-current={role === person ? 'true' : undefined}
        >
          {words(role)}
        </a>
      ))}
    </nav>
  );
  return (
    <View
      title="Simulator"
      badge={<span class="muted">{people[person]}</span>}
      actions={simulator.data && choice}
    >
      <Loaded of={simulator}>
        {(state) => (
          <div class="simulator">
            <Phone state={state} phone={people[person] ?? ''} changed={simulator.reload} />
            <div>
              <div class="pair">
                <Switches on={state.switches} changed={simulator.reload} />
                <ProviderTotals {...state} />
              </div>
              <BusinessApp phone={people[person] ?? ''} changed={simulator.reload} />
              <LiveEvidence />
            </div>
          </div>
        )}
      </Loaded>
    </View>
  );
}
