import type { ComponentChildren, JSX } from 'preact';
import type { Fields } from '../../ui/forms.tsx';
import { Section } from '../../ui/layout.tsx';
import { Notice } from '../../ui/states.tsx';
import { Table } from '../../ui/table.tsx';
import { amountText, count, words } from '../../ui/values.tsx';
import { DayChart } from './day-chart.tsx';
import { dayText, kindOf } from './format.ts';
import { OUTCOMES, type Outcome, type Total, type Totals } from './types.ts';

/** The totals of one kind, and perhaps one day, by outcome. */
type Line = { readonly day?: string; readonly kind: string } & Partial<Record<Outcome, Total>>;

const idOf = ({ day, kind }: Line): string => `${day} ${kind}`;

function linesOf(totals: readonly Total[]): Line[] {
  const lines = new Map<string, Line>();
  for (const total of totals) {
    const line = { day: total.day, kind: kindOf(total) };
    lines.set(idOf(line), { ...(lines.get(idOf(line)) ?? line), [total.outcome]: total });
  }
  return [...lines.values()];
}

function sumOf(total: Total | undefined): ComponentChildren {
  if (!total) return <span class="muted">–</span>;
  return (
    <>
      <b class="unbroken">{amountText(total.amount)}</b>
      <small>{count(total.count, total.outcome === 'failed' ? 'attempt' : 'payment')}</small>
    </>
  );
}

function TotalTable({ totals }: { readonly totals: readonly Total[] }): JSX.Element {
  const outcomes = OUTCOMES.filter((each) => totals.some(({ outcome }) => outcome === each));
  return (
    <Table
      of={{ data: linesOf(totals), error: undefined, reload: () => undefined }}
      idOf={idOf}
      empty="Nothing to add up."
      columns={{
        Day: totals.some(({ day }) => day) && (({ day = '' }) => dayText(day, 'numeric')),
        What: ({ kind }) => kind,
        ...Object.fromEntries(
          outcomes.map((outcome) => [words(outcome), (line: Line) => sumOf(line[outcome])]),
        ),
      }}
    />
  );
}

export function Sums({ of: { totals, without_amount } }: { readonly of: Totals }): JSX.Element {
  return (
    <>
      <TotalTable totals={totals} />
      {without_amount > 0 && (
        <Notice tone="warn">
          These totals leave out {count(without_amount, 'payment')} with no known amount.
        </Notice>
      )}
    </>
  );
}

export function TotalsView({
  of,
  filter,
}: {
  readonly of: Totals;
  readonly filter: Fields;
}): JSX.Element {
  const { totals, days, time_zone } = of;
  const succeeded = days.filter(({ outcome }) => outcome === 'succeeded');
  return (
    <Section title="Totals" actions={<span class="muted">Days and times are in {time_zone}</span>}>
      <Sums of={of} />
      {totals.some(({ direction }) => !direction) && (
        <p class="muted">
          A command is added up by itself if the registry did not say which way its money goes. Say
          so with <code>payment: {'{ direction: out }'}</code>.
        </p>
      )}
      <div class="day-charts">
        {[...new Set(succeeded.map(kindOf))].map((kind) => (
          <DayChart
            key={kind}
            title={`Succeeded: ${kind}`}
            totals={succeeded.filter((total) => kindOf(total) === kind)}
            from={filter.from}
            through={filter.through}
          />
        ))}
      </div>
      {days.length > 0 && (
        <details>
          <summary>Totals by day</summary>
          <TotalTable totals={days} />
        </details>
      )}
    </Section>
  );
}
